// Finds the branch that a repository's work is merged into.
import type { Catalog } from '../catalog';
import { hasRef, startAt } from './refs';
import { guessRemoteBranches, remoteBranchesAt } from './remoteBranch';
import { HEADS } from './upstream';

export const DEFAULT_NAMES = ['main', 'master', 'trunk'];

export interface DefaultBranch {
  /** Full ref names. At least one of the two exists. */
  readonly local?: string;
  readonly remote?: string;
}

/** What a remote calls its HEAD; failing that, the first of the usual names that exists. */
export function defaultBranch(catalog: Catalog): DefaultBranch | undefined {
  const { config, symbolic } = catalog;
  const names = config.remotes.map(({ name }) => name);
  const remotes = [config.defaultRemote, 'origin', 'upstream', ...names].filter((name) => name && names.includes(name));
  const localRef = (name?: string): string | undefined => (name && catalog.local.has(name) ? HEADS + name : undefined);
  const head = remotes
    .map((name) => symbolic.get(`refs/remotes/${name}/HEAD`))
    .find((ref) => ref && hasRef(ref, catalog));
  if (head) return { local: localRef(remoteBranchesAt(startAt(head, catalog), config)[0]?.name), remote: head };
  for (const name of [...DEFAULT_NAMES, 'develop', 'development']) {
    const guesses = guessRemoteBranches(name, catalog);
    const guess = remotes.map((remote) => guesses.find(({ origin }) => origin?.remote === remote)).find(Boolean);
    if (guess ?? localRef(name)) return { local: localRef(name), remote: guess?.start.rev };
  }
  return undefined;
}
