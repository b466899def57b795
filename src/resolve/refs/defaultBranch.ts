// Finds the base branches, where work starts and ends, and knows the names of other branches that are meant to stay.
import type { Catalog, Remote, Scope } from '../catalog';
import { hasRef, startAt } from './refs';
import { localCopyOf, remoteBranchesAt } from './remoteBranch';
import { HEADS, destinationsOf, remotesInOrder, upstreamRef } from './upstream';

export const DEFAULT_NAMES = ['main', 'master', 'trunk'];
/** What a default branch is called, in this order, where no remote's HEAD says. */
const USUAL_NAMES = [...DEFAULT_NAMES, 'develop', 'development'];
const LONG_LIVED_NAMES = [...USUAL_NAMES, 'dev', 'staging', 'production', 'stable'];

/** `ref`, `local` and `remote` are full names of refs that exist. */
export interface BaseBranch {
  /** As its remote calls it: `main` for `upstream/main`. */
  readonly name: string;
  /** Where to start from and compare with: `remote`, or `local` if no remote has the branch. */
  readonly ref: string;
  readonly local?: string;
  readonly remote?: string;
}

function branchOn(remote: Remote, name: string, catalog: Catalog): string | undefined {
  return destinationsOf(remote, HEADS + name).find((ref) => !ref.startsWith(HEADS) && hasRef(ref, catalog));
}

function headOf({ name }: Remote, catalog: Catalog): string | undefined {
  const ref = catalog.symbolic.get(`refs/remotes/${name}/HEAD`);
  return ref && hasRef(ref, catalog) ? ref : undefined;
}

function baseAt(ref: string, catalog: Catalog): BaseBranch {
  if (ref.startsWith(HEADS)) return { name: ref.slice(HEADS.length), ref, local: ref };
  const branch = remoteBranchesAt(startAt(ref, catalog), catalog.config)[0]!;
  const local = localCopyOf(branch, catalog) ?? (catalog.local.has(branch.name) ? branch.name : undefined);
  return { name: branch.name, ref, local: local && HEADS + local, remote: ref };
}

/** What a remote calls its HEAD, or else the first of the usual names. In a fork, the local copy tracks the parent's. */
export function defaultBranch(catalog: Catalog): BaseBranch | undefined {
  const remotes = remotesInOrder(catalog.config);
  const named = (name: string): (string | undefined)[] => [
    ...remotes.map((remote) => branchOn(remote, name, catalog)),
    catalog.local.has(name) ? HEADS + name : undefined,
  ];
  const ref =
    remotes.map((remote) => headOf(remote, catalog)).find(Boolean) ?? USUAL_NAMES.flatMap(named).find(Boolean);
  if (!ref) return undefined;
  const base = baseAt(ref, catalog);
  const tracked = upstreamRef(base.name, catalog.config);
  if (!catalog.local.has(base.name) || !tracked || tracked.startsWith(HEADS) || !hasRef(tracked, catalog)) return base;
  return { ...baseAt(tracked, catalog), local: HEADS + base.name };
}

/** The default branch first, then each remote's default, then `develop` on each remote that has it. */
export function baseBranches(catalog: Catalog): BaseBranch[] {
  const first = defaultBranch(catalog);
  const remotes = remotesInOrder(catalog.config);
  const defaultOf = (remote: Remote): string | undefined =>
    headOf(remote, catalog) ?? USUAL_NAMES.map((name) => branchOn(remote, name, catalog)).find(Boolean);
  const others = new Set([...remotes.map(defaultOf), ...remotes.map((remote) => branchOn(remote, 'develop', catalog))]);
  return [
    ...(first ? [first] : []),
    ...[...others].flatMap((ref) => (ref && ref !== first?.ref ? baseAt(ref, catalog) : [])),
  ];
}

/** Whether the ref, by its full name, is a base branch or the local copy of one. */
export function isBase(ref: string, bases: readonly BaseBranch[]): boolean {
  return bases.some((base) => ref === base.ref || ref === base.local || ref === HEADS + base.name);
}

/** Whether a branch of this name is meant to stay, although everything on it may be merged. */
export function isLongLived(name: string, { naming }: Pick<Scope, 'naming'>): boolean {
  return LONG_LIVED_NAMES.includes(name) || name.startsWith('release/') || (naming.isProtected?.(name) ?? false);
}
