// The other ways to start a new branch, each a row below the one that does as git does.
import type { Create } from '../action';
import type { Candidate } from '../candidate';
import type { Scope } from '../catalog';
import { baseBranches, isBase } from '../refs/defaultBranch';
import { hasRef, startAt, tipOf } from '../refs/refs';
import { HEADS, upstreamRef } from '../refs/upstream';

/** A local start against its upstream, where the two differ. */
async function besideUpstream(
  { start }: Create,
  scope: Scope,
): Promise<{ ref?: string; ahead: number; behind: number }> {
  const ref = start?.kind === 'branch' ? upstreamRef(start.rev.slice(HEADS.length), scope.config) : undefined;
  const [own, theirs] = [start?.rev, ref].map((rev) => tipOf(rev ?? '', scope)?.oid);
  return own && theirs && own !== theirs
    ? { ref, ...(await scope.lookup.distance(own, theirs)) }
    : { ahead: 0, behind: 0 };
}

/** The same new branch from another start. It does not track that, so that Push publishes it under its own name. */
function from(ref: string, { branch, options }: Create, scope: Scope): Create {
  return { kind: 'create', branch, start: startAt(ref, scope), options, fetchesStart: ref.startsWith('refs/remotes/') };
}

async function besideHead(create: Create, scope: Scope): Promise<Create[]> {
  const { head, naming } = scope;
  const bases = baseBranches(scope);
  const develop = bases.find(({ name }) => name === 'develop')?.ref ?? `${HEADS}develop`;
  // A remote's branch may have moved since the last fetch, so it is offered even where it looks the same as HEAD.
  const isOther = (ref: string): boolean =>
    hasRef(ref, scope) && (!ref.startsWith(HEADS) || tipOf(ref, scope)?.oid !== head.oid);
  const starts = [...new Set([bases[0]?.ref ?? develop, develop])].filter(isOther);
  const isShared =
    head.branch !== undefined && (isBase(HEADS + head.branch, bases) || naming.isProtected?.(head.branch));
  const { ref, ahead } = isShared ? await besideUpstream(create, scope) : { ahead: 0 };
  return [
    ...starts.map((start) => from(start, create, scope)),
    ...(ref && ahead
      ? [{ ...create, upstream: undefined, movesCommits: { to: startAt(ref, scope), count: ahead } }]
      : []),
  ];
}

function besideNamedStart(create: Create, scope: Scope): Create[] {
  const { branch, upstream, start } = create;
  const ref = start?.kind === 'branch' ? upstreamRef(start.rev.slice(HEADS.length), scope.config) : start?.rev;
  const isOwnCopy = upstream?.merge[0] === HEADS + branch;
  const fetched =
    ref?.startsWith('refs/remotes/') && hasRef(ref, scope) && !isOwnCopy ? [from(ref, create, scope)] : [];
  // `git push` refuses a branch whose upstream has another name.
  return [...(upstream && !isOwnCopy ? [{ ...create, upstream: undefined }] : []), ...fetched];
}

/** The row under its new name, and the others after it. `isNamed` says that the user typed the start. */
export async function withOtherStarts(row: Candidate, isNamed: boolean, scope: Scope): Promise<Candidate[]> {
  const { effect } = row;
  if (effect.kind !== 'create' && effect.kind !== 'reset' && effect.kind !== 'orphan') return [row];
  const others = effect.kind === 'create' ? await (isNamed ? besideNamedStart : besideHead)(effect, scope) : [];
  const own = { ...row, label: effect.branch };
  const groupOf = ({ start }: Create): Candidate['group'] => (isNamed ? start!.kind : 'other');
  return [
    own,
    ...others.map((other): Candidate => ({ ...own, group: groupOf(other), effect: other, isAlternative: true })),
  ];
}
