// Matches a link with the remotes' addresses and reads what it names. Nothing is ever requested from it.
import gitUrlParse from 'git-url-parse';
import type { Remote } from '../catalog';
import type { Problem } from '../problem';
import { isLegalName } from '../refs/branchName';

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

/** The remotes whose address lies under `owner`, or else the one of that name. */
export function remotesOwnedBy(owner: string, remotes: readonly Remote[]): Remote[] {
  const wanted = `/${owner.toLowerCase()}`;
  const isOwned = ({ segments }: Address): boolean =>
    [segments.slice(0, -1), segments].some((path) => `/${path.join('/')}`.endsWith(wanted));
  const owned = remotes.filter((remote) => addressesOf(remote).some(isOwned));
  return owned.length ? owned : remotes.filter(({ name }) => name === owner);
}

/** What a link names in one remote. */
export interface Page {
  readonly remote: Remote;
  readonly pullRequest?: { readonly number: number; readonly forge: 'github' | 'gitlab' };
  readonly hash?: string;
  /** Longest first: a link does not show where a branch's name ends and a file's path begins. */
  readonly names: readonly string[];
  readonly isTag: boolean;
}

function readPage(path: string, remote: Remote): Page {
  const [, requestKind, number] = REQUEST_PAGE.exec(path) ?? [];
  const forge = requestKind === 'merge_requests' ? 'gitlab' : 'github';
  const hash = COMMIT_PAGE.exec(path)?.[1];
  const tag = TAG_PAGE.exec(path)?.[1];
  const segments = (tag ?? BRANCH_PAGE.exec(path)?.[1] ?? hash ?? '').split('/');
  return {
    remote,
    pullRequest: number ? { number: Number(number), forge } : undefined,
    hash,
    names: segments.map((_, dropped) => segments.slice(0, segments.length - dropped).join('/')).filter(isLegalName),
    isTag: tag !== undefined,
  };
}

/** The link's page in each remote that it points to. */
export function readLink(link: string, remotes: readonly Remote[]): Page[] | Problem {
  let host: string;
  let segments: string[];
  try {
    const url = new URL(link);
    host = plainHost(url.hostname);
    segments = url.pathname.split('/').filter(Boolean).map(decodeURIComponent);
  } catch {
    return { kind: 'unreadableLink' };
  }
  const isBehindLink = (address: Address): boolean =>
    address.host === host &&
    address.segments.every((part, index) => part === segments[index]?.toLowerCase().replace(/\.git$/, ''));
  const pages = remotes.flatMap((remote) => {
    const address = addressesOf(remote).find(isBehindLink);
    return address ? [readPage(segments.slice(address.segments.length).join('/'), remote)] : [];
  });
  return pages.length ? pages : { kind: 'noSuchRemote', name: [host, ...segments.slice(0, 2)].join('/') };
}
