// Finds refs by their short or full names, in git's order of preference.
import type { Start } from '../action';
import type { Catalog } from '../catalog';
import type { Tip } from '../search/refList';
import { HEADS, fullBranchRef, originsOf } from './upstream';

/** In the order rows are listed. `refs/` comes last, as it also fits the others. */
export const NAMESPACES = [
  { prefix: HEADS, list: 'local', kind: 'branch' },
  { prefix: 'refs/remotes/', list: 'remote', kind: 'remote' },
  { prefix: 'refs/tags/', list: 'tags', kind: 'tag' },
  { prefix: 'refs/', list: 'other', kind: 'ref' },
] as const;

export type Namespace = (typeof NAMESPACES)[number];

function namespaceOf(ref: string): Namespace | undefined {
  return NAMESPACES.find(({ prefix }) => ref.startsWith(prefix));
}

export function hasRef(ref: string, catalog: Catalog): boolean {
  const namespace = namespaceOf(ref);
  return namespace !== undefined && catalog[namespace.list].has(ref.slice(namespace.prefix.length));
}

/** The commit at a full ref name. */
export function tipOf(ref: string, catalog: Catalog): Tip | undefined {
  const namespace = namespaceOf(ref);
  return namespace && catalog[namespace.list].tipOf(ref.slice(namespace.prefix.length));
}

export function startAt(ref: string, catalog: Catalog): Start {
  const { prefix, kind } = namespaceOf(ref) ?? { prefix: '', kind: 'ref' };
  const name = ref.slice(prefix.length);
  const target = catalog.symbolic.get(ref);
  // A branch that is a symbolic ref is another name for the branch it points to.
  if (target !== undefined)
    return { kind: kind === 'branch' && target.startsWith(HEADS) ? kind : 'ref', name, rev: target };
  const holdsRemoteBranch =
    kind === 'ref' && originsOf(ref, catalog.config).some(({ merge }) => fullBranchRef(merge[0]!).startsWith(HEADS));
  return { kind: holdsRemoteBranch ? 'remote' : kind, name, rev: ref };
}

export function commitStart(oid: string, name = oid.slice(0, 7)): Start {
  return { kind: 'commit', name, rev: oid };
}

export function headStart({ head }: Pick<Catalog, 'head'>): Start | undefined {
  if (head.oid === undefined) return undefined;
  return head.branch === undefined
    ? commitStart(head.oid)
    : { kind: 'branch', name: head.branch, rev: HEADS + head.branch };
}

/** Every ref that `name` abbreviates, in git's order of preference, except that a checkout takes a branch first. */
export function refsNamed(name: string, catalog: Catalog): Start[] {
  const refs = [
    HEADS + name,
    name,
    `refs/${name}`,
    `refs/tags/${name}`,
    `refs/remotes/${name}`,
    `refs/remotes/${name}/HEAD`,
  ];
  return [...new Set(refs)]
    .filter((ref) => hasRef(ref, catalog))
    .map((ref) => {
      const start = startAt(ref, catalog);
      // Git detaches at `heads/x`.
      return start.kind === 'branch' && ref === `refs/${name}` ? { ...start, kind: 'ref', name } : start;
    });
}
