import gitUrlParse from 'git-url-parse';
import type { PullRequest } from '../action';
import { isLegalName } from '../refs/branchName';
import { type Candidate, explain } from '../candidate';
import type { Remote, Scene } from '../catalog';
import { startEffects } from './moveEffects';
import { serverRows } from './moveRows';
import { commitStart, hasRef, refsNamed, startAt } from '../refs/refs';
import { destinationsOf } from '../refs/refspec';
import { type Command, plainCommand } from '../request';
import { HEADS } from '../refs/upstream';

interface Address {
  readonly host: string;
  /** Lower case, without `.git`. The last is the repository, those before it its owner. */
  readonly segments: readonly string[];
}

/** The part of a forge's link after the repository, for GitHub, GitLab and Gitea. */
const REQUEST_PAGE = /^(?:-\/)?(pulls?|merge_requests)\/([1-9]\d{0,9})(?:[./]|$)/;
const COMMIT_PAGE = /^(?:-\/)?(?:(?:src\/|commits\/)?commit|commits|tree|blob)\/([0-9a-f]{7,64})(?:[./]|$)/;
const TAG_PAGE = /^(?:-\/)?(?:(?:src|commits|releases)\/tag|tags|releases)\/(.+)/;
const BRANCH_PAGE = /^(?:-\/)?(?:(?:src|commits)\/branch|tree|blob|commits)\/(?:refs\/heads\/)?(.+)/;

const plainHost = (host: string): string => host.toLowerCase().replace(/^(www|ssh|altssh)\./, '');

function addressesOf(remote: Remote): Address[] {
  return remote.urls.flatMap((url) => {
    try {
      const { resource, pathname } = gitUrlParse(url);
      const path = pathname.toLowerCase().replace(/\.git\/?$/, '');
      return [{ host: plainHost(resource), segments: path.split(/[\\/]/).filter(Boolean) }];
    } catch {
      // Git takes addresses that the parser does not; such a remote just matches no link.
      return [];
    }
  });
}

export function pullRequestRows(
  number: number,
  forge: 'github' | 'gitlab',
  remotes: readonly Remote[],
  scene: Scene,
): Candidate[] {
  const refs = [`refs/pull/${number}/head`, `refs/merge-requests/${number}/head`];
  if (forge === 'gitlab') refs.reverse();
  // In a fork, requests are numbered by the project it was forked from.
  const preferred = [scene.config.defaultRemote, 'upstream', 'origin'];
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
  scene: Scene,
): Candidate[] {
  for (const name of names) {
    const refs = [
      ...(kinds === 'tag' ? [] : destinationsOf(remote, HEADS + name)),
      ...(kinds === 'branch' ? [] : [`refs/tags/${name}`]),
    ];
    const found = refs
      .filter((ref) => hasRef(ref, scene))
      .flatMap((ref): Candidate[] => {
        const start = startAt(ref, scene);
        return startEffects(start, command, scene).map((effect) => ({
          match: 'exact',
          group: start.kind,
          label: start.name,
          effect,
        }));
      });
    const all = found.length ? found : serverRows(name, command, scene, remote.name);
    if (all.length) return all;
  }
  return [fetchRow(names, remote)];
}

/** `owner:branch`, as a pull request shows it. */
export function ownerRows(word: string, command: Command, scene: Scene): Candidate[] {
  const [, owner = '', branch = ''] = /^([\w./-]+):(.+)$/.exec(word) ?? [];
  if (!isLegalName(branch)) return [];
  const wanted = `/${owner.toLowerCase()}`;
  const isOwned = ({ segments }: Address): boolean =>
    [segments.slice(0, -1), segments].some((path) => `/${path.join('/')}`.endsWith(wanted));
  const owned = scene.config.remotes.filter((remote) => addressesOf(remote).some(isOwned));
  const remotes = owned.length ? owned : scene.config.remotes.filter(({ name }) => name === owner);
  // `main:notes.txt` is git's own way to name a file.
  const isRevision = /^(HEAD|[0-9a-f]{4,})$/.test(owner) || refsNamed(owner, scene).length > 0;
  if (!remotes.length && scene.config.remotes.length && !isRevision)
    return [explain({ kind: 'noSuchRemote', name: owner })];
  return remotes.flatMap((remote) => rowsOnRemote([branch], 'branch', remote, command, scene));
}

async function pageRows(page: string, remote: Remote, scene: Scene): Promise<Candidate[]> {
  const command = plainCommand([]);
  const [, requestKind, number] = REQUEST_PAGE.exec(page) ?? [];
  if (number)
    return pullRequestRows(Number(number), requestKind === 'merge_requests' ? 'gitlab' : 'github', [remote], scene);
  const hash = COMMIT_PAGE.exec(page)?.[1];
  if (hash) {
    const commits = (await scene.lookup.revisions(hash)).flatMap((found) =>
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
  const tag = TAG_PAGE.exec(page)?.[1];
  // A link does not show where the branch's name ends and a file's path begins.
  const segments = (tag ?? BRANCH_PAGE.exec(page)?.[1] ?? hash ?? '').split('/');
  const names = segments
    .map((_, dropped) => segments.slice(0, segments.length - dropped).join('/'))
    .filter(isLegalName);
  return names.length
    ? rowsOnRemote(names, tag ? 'tag' : 'any', remote, command, scene)
    : [explain({ kind: 'unreadableLink' })];
}

/** A link is only compared with the configured remotes; nothing is ever requested from it. */
export async function linkRows(link: string, scene: Scene): Promise<Candidate[]> {
  let host: string;
  let segments: string[];
  try {
    const url = new URL(link);
    host = plainHost(url.hostname);
    segments = url.pathname.split('/').filter(Boolean).map(decodeURIComponent);
  } catch {
    return [explain({ kind: 'unreadableLink' })];
  }
  const isBehindLink = (address: Address): boolean =>
    address.host === host &&
    address.segments.every((part, index) => part === segments[index]?.toLowerCase().replace(/\.git$/, ''));
  const found = await Promise.all(
    scene.config.remotes.map(async (remote) => {
      const address = addressesOf(remote).find(isBehindLink);
      return address ? pageRows(segments.slice(address.segments.length).join('/'), remote, scene) : [];
    }),
  );
  return found.flat().length
    ? found.flat()
    : [explain({ kind: 'noSuchRemote', name: [host, ...segments.slice(0, 2)].join('/') })];
}
