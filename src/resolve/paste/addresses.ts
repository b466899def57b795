// Tells which remotes a link or an address points to. Nothing is ever requested from it.
import gitUrlParse from 'git-url-parse';
import type { Remote } from '../catalog';
import { FORGES, type Forge, forgeAt } from './forges';

export interface Address {
  readonly host: string;
  /** The path's segments, without `.git`. In a remote's address the last is the repository, those before it its owner. */
  readonly segments: readonly string[];
  readonly isSsh?: boolean;
}

/** A web server may keep the forge in a folder, which addresses for SSH leave out. */
const DEEPEST_SUB_PATH = 2;

export const plainHost = (host: string): string => host.toLowerCase().replace(/^(www|ssh|altssh)\./, '');
const plainSegment = (segment: string | undefined): string | undefined => segment?.toLowerCase().replace(/\.git$/, '');

/** The address as it is, and as each forge would spell it otherwise. */
function spellingsOf(address: Address): Address[] {
  const text = [address.host, ...address.segments].join('/');
  const texts = FORGES.map(({ spellings = [] }) =>
    spellings.reduce((each, [from, to]) => each.replace(from, to), text),
  );
  return [...new Set([text, ...texts])].map((each) => {
    const [host = '', ...segments] = each.split('/');
    return { ...address, host, segments };
  });
}

function readAddress(url: string): Address[] {
  try {
    const { resource, pathname, protocol } = gitUrlParse(url);
    const segments = decodeURIComponent(pathname)
      .replace(/\.git\/?$/, '')
      .split(/[\\/]/)
      .filter(Boolean);
    return spellingsOf({ host: plainHost(resource), segments, isSsh: protocol.includes('ssh') });
  } catch {
    // Git takes addresses that the parser does not; such a remote just matches no link.
    return [];
  }
}

function addressesOf({ urls }: Pick<Remote, 'urls'>): Address[] {
  // The parser takes `work:shop/web`, with a host from the SSH config and no user, for a path.
  return urls.flatMap((url) => readAddress(url.replace(/^(?:[^@/:]+@)?([^@/:]{2,}):(?!\/\/)\/?/, 'ssh://git@$1/')));
}

/** The remotes whose address lies under `owner`, or else the one of that name. */
export function remotesOwnedBy(owner: string, remotes: readonly Remote[]): Remote[] {
  const wanted = `/${owner.toLowerCase()}`;
  const isOwned = ({ host, segments }: Address): boolean =>
    [segments.slice(0, -1), segments].some((path) => `/${[host, ...path].join('/')}`.toLowerCase().endsWith(wanted));
  const owned = remotes.filter((remote) => addressesOf(remote).some(isOwned));
  return owned.length ? owned : remotes.filter(({ name }) => name === owner);
}

export function forgeOf(remote: Remote): Forge | undefined {
  return addressesOf(remote)
    .map(({ host }) => forgeAt(host))
    .find(Boolean);
}

export function remotesOnHost(host: string, remotes: readonly Remote[]): Remote[] {
  const hosts = spellingsOf({ host, segments: [''] }).map((each) => each.host);
  return remotes.filter((remote) => addressesOf(remote).some((each) => hosts.includes(each.host)));
}

/** Whether `alias` can be a name that the SSH config gives to `host`: `work`, `github.com-work`, `work.github.com`. */
function mayStandFor(alias: string, host: string): boolean {
  const domain = (name: string): string => name.split('.').slice(-2).join('.');
  if (forgeAt(alias)) return false;
  const named = /github|gitlab|bitbucket/.exec(alias)?.[0];
  if (named && forgeAt(host)) return host.includes(named);
  return !/\.[a-z]+$/.test(alias) || domain(alias) === domain(host) || alias.startsWith(`${host}.`);
}

/** What follows the repository in `link`, if it starts with it. */
function pathBelow(repository: Address, link: Address, viaAlias: boolean): string[] {
  const { host, segments, isSsh } = repository;
  if (!segments.length || (viaAlias ? !isSsh || !mayStandFor(host, link.host) : host !== link.host)) return [];
  const starts = Array.from({ length: isSsh && !forgeAt(link.host) ? DEEPEST_SUB_PATH + 1 : 1 }, (_, at) => at);
  // Azure's addresses for SSH start with a version, which its own hosts' spellings drop.
  const own = viaAlias && segments[0] === 'v3' ? segments.slice(1) : segments;
  return starts
    .filter((start) => own.every((part, at) => plainSegment(part) === plainSegment(link.segments[start + at])))
    .map((start) => link.segments.slice(start + own.length).join('/'));
}

/** The remotes that a link points into, each with the ways to read the rest of it. A host that may be an SSH alias counts only if no other matches. */
export function remotesBehind(link: Address, remotes: readonly Remote[]): { remote: Remote; paths: string[] }[] {
  const spellings = spellingsOf(link);
  const matching = (viaAlias: boolean): { remote: Remote; paths: string[] }[] =>
    remotes
      .map((remote) => ({
        remote,
        paths: addressesOf(remote).flatMap((address) =>
          spellings.flatMap((each) => pathBelow(address, each, viaAlias)),
        ),
      }))
      .filter(({ paths }) => paths.length);
  const direct = matching(false);
  return direct.length ? direct : matching(true);
}

/** The remote that has this address, in whatever protocol. */
export function remoteAt(url: string, remotes: readonly Remote[]): Remote | undefined {
  const [address] = addressesOf({ urls: [url] });
  const same = address?.host ? remotesBehind(address, remotes).find(({ paths }) => paths.includes('')) : undefined;
  return remotes.find(({ urls }) => urls.includes(url)) ?? same?.remote;
}
