// The rows for a pull request, `owner:branch` or a link.
import type { PullRequest } from '../action';
import { type Candidate, explain } from '../candidate';
import type { Remote, Scope } from '../catalog';
import { type Page, readLink, remotesOwnedBy } from '../paste/links';
import { isLegalName } from '../refs/branchName';
import { commitStart, hasRef, refsNamed, startAt } from '../refs/refs';
import { HEADS, destinationsOf } from '../refs/upstream';
import { type Command, plainCommand } from '../request';
import { serverRows, startEffects } from './moveRows';

export function pullRequestRows(
  number: number,
  forge: 'github' | 'gitlab',
  remotes: readonly Remote[],
  scope: Scope,
): Candidate[] {
  const refs = [`refs/pull/${number}/head`, `refs/merge-requests/${number}/head`];
  if (forge === 'gitlab') refs.reverse();
  // In a fork, requests are numbered by the project it was forked from.
  const preferred = [scope.config.defaultRemote, 'upstream', 'origin'];
  const rank = ({ name }: Remote): number => (preferred.includes(name) ? preferred.indexOf(name) : preferred.length);
  if (!remotes.length) return [explain({ kind: 'noRemotes' })];
  return remotes
    .toSorted((a, b) => rank(a) - rank(b))
    .map(({ name }) => {
      const effect: PullRequest = { kind: 'pullRequest', remote: name, number, refs, options: {} };
      return { match: 'exact', group: 'remote', label: `pr/${number}`, effect };
    });
}

function fetchRow(names: readonly string[], remote: Remote): Candidate {
  return { match: 'offer', group: 'other', label: names[0]!, effect: { kind: 'fetch', names, remote: remote.name } };
}

/** The first of `names` that the remote has as a branch, or that is a tag; else a row to fetch them. */
function rowsOnRemote(
  names: readonly string[],
  kinds: 'branch' | 'tag' | 'any',
  remote: Remote,
  command: Command,
  scope: Scope,
): Candidate[] {
  for (const name of names) {
    const refs = [
      ...(kinds === 'tag' ? [] : destinationsOf(remote, HEADS + name)),
      ...(kinds === 'branch' ? [] : [`refs/tags/${name}`]),
    ];
    const found = refs
      .filter((ref) => hasRef(ref, scope))
      .flatMap((ref): Candidate[] => {
        const start = startAt(ref, scope);
        return startEffects(start, command, scope).map((effect) => ({
          match: 'exact',
          group: start.kind,
          label: start.name,
          effect,
        }));
      });
    const all = found.length ? found : serverRows(name, command, scope, remote.name);
    if (all.length) return all;
  }
  return [fetchRow(names, remote)];
}

/** `owner:branch`, as a pull request shows it. */
export function ownerRows(word: string, command: Command, scope: Scope): Candidate[] {
  const [, owner = '', branch = ''] = /^([\w./-]+):(.+)$/.exec(word) ?? [];
  if (!isLegalName(branch)) return [];
  const remotes = remotesOwnedBy(owner, scope.config.remotes);
  // `main:notes.txt` is git's own way to name a file.
  const isRevision = /^(HEAD|[0-9a-f]{4,})$/.test(owner) || refsNamed(owner, scope).length > 0;
  if (!remotes.length && scope.config.remotes.length && !isRevision)
    return [explain({ kind: 'noSuchRemote', name: owner })];
  return remotes.flatMap((remote) => rowsOnRemote([branch], 'branch', remote, command, scope));
}

async function pageRows({ remote, pullRequest, hash, names, isTag }: Page, scope: Scope): Promise<Candidate[]> {
  if (pullRequest) return pullRequestRows(pullRequest.number, pullRequest.forge, [remote], scope);
  if (hash) {
    const commits = (await scope.lookup.revisions(hash)).flatMap((found) =>
      found.kind === 'commit' ? [commitStart(found.oid)] : [],
    );
    if (commits.length) {
      return commits.map((start) => ({
        match: 'exact',
        group: 'commit',
        label: start.name,
        effect: { kind: 'detach', start, options: {} },
      }));
    }
  }
  return names.length
    ? rowsOnRemote(names, isTag ? 'tag' : 'any', remote, plainCommand([]), scope)
    : [explain({ kind: 'unreadableLink' })];
}

export async function linkRows(link: string, scope: Scope): Promise<Candidate[]> {
  const pages = readLink(link, scope.config.remotes);
  if (!Array.isArray(pages)) return [explain(pages)];
  return (await Promise.all(pages.map((page) => pageRows(page, scope)))).flat();
}
