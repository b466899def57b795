// Finds a link in a text, and reads what it names in each remote that it points to.
import type { Remote } from '../catalog';
import type { Problem } from '../problem';
import { isLegalName } from '../refs/branchName';
import { type Address, plainHost, remotesBehind, remotesOnHost } from './addresses';
import { FORGES, type Forge, PAGES, type PageKind, forgeAt } from './forges';

const WITH_SCHEME = /https?:\/\/[^\s<>"`|]+/i;
const WITHOUT_SCHEME = /^(?:[\w-]+\.)+[a-z]{2,}(?::\d+)?\/\S+$/i;
/** Gerrit's short links name no repository. */
const CHANGE_ALONE = /^(?:(?:r|gerrit)\/)?c\/(\d{1,10}(?:\/\d+)?)$/;

export interface Link extends Address {
  /** With its `?`, or empty. */
  readonly query: string;
  /** Without `https://` or the like, the text may as well be a path. */
  readonly hasScheme: boolean;
}

/** What a link names in one remote. */
export type Page = { readonly remote: Remote } & (
  | { readonly kind: 'pullRequest'; readonly forge: Forge; readonly number: number; readonly patchSet?: string }
  | { readonly kind: PageKind; readonly name: string }
);

/** What a sentence or markdown puts after a link. A bracket that the link itself opened stays. */
function withoutEnding(link: string): string {
  const bare = link.split('](')[0]!.replace(/[.,;:!?'*\]]{1,8}$/, '');
  return bare.includes('(') ? bare : bare.split(')')[0]!;
}

export function findLink(text: string): Link | Problem | undefined {
  const whole = WITH_SCHEME.exec(text)?.[0];
  const found = whole ?? WITHOUT_SCHEME.exec(text.trim())?.[0];
  if (found === undefined) return undefined;
  try {
    // Older Gerrit has its pages in the fragment.
    const url = new URL(withoutEnding(whole ?? `https://${found}`).replace('/#/c/', '/c/'));
    const segments = url.pathname.split('/').filter(Boolean).map(decodeURIComponent);
    return {
      host: plainHost(url.hostname),
      segments,
      query: decodeURIComponent(url.search),
      hasScheme: whole !== undefined,
    };
  } catch {
    return whole === undefined ? undefined : { kind: 'unreadableLink' };
  }
}

function readPage(path: string, { host, query }: Link, remote: Remote): Page | undefined {
  const page = path.replace(/^-\//, '');
  for (const forge of [forgeAt(host) ?? [], FORGES].flat()) {
    const [, number = '', patchSet] = forge.pullRequestPage.exec(page) ?? [];
    if (/^[1-9]\d{0,9}$/.test(number)) return { remote, kind: 'pullRequest', forge, number: Number(number), patchSet };
  }
  for (const [kind, pattern] of PAGES) {
    const found = pattern.exec(page + query);
    if (found) return { remote, kind, name: found[1] ?? '' };
  }
  return undefined;
}

/** The link's page in each remote that it points to. */
export function readLink(link: Link, remotes: readonly Remote[]): Page[] | Problem {
  const change = CHANGE_ALONE.exec(link.segments.join('/'))?.[1];
  const behind = change
    ? remotesOnHost(link.host, remotes).map((remote) => ({ remote, paths: [`+/${change}`] }))
    : remotesBehind(link, remotes);
  if (!behind.length) return { kind: 'noSuchRemote', name: [link.host, ...link.segments.slice(0, 2)].join('/') };
  const pages = behind.flatMap(
    ({ remote, paths }) => paths.map((path) => readPage(path, link, remote)).find(Boolean) ?? [],
  );
  return pages.length ? pages : { kind: 'unreadableLink' };
}

/** Longest first: a link does not show where a branch's name ends and a file's path begins. */
export function namesIn(path: string): string[] {
  const segments = path.split('/', 20);
  return segments.map((_, dropped) => segments.slice(0, segments.length - dropped).join('/')).filter(isLegalName);
}
