// Reads a ticket's key and title, tells which names hold the key, and makes a branch's name of a title.
import { TICKET_PAGES } from './forges';
import type { Link } from './links';

export interface Ticket {
  /** `SHOP-123`, or an issue's number. */
  readonly key: string;
  readonly title: string;
}

const KEY = String.raw`[A-Z][A-Z\d_]+-\d+`;
const BARE_KEY = new RegExp(`^${KEY}$`);
const TITLES = [
  String.raw`^[[(]?(?<key>${KEY}|#\d+)(?:[\])]:?|:|(?=\s))(?<title>.*)$`,
  String.raw`^(?<key>[a-z]{2,}-\d+):(?<title> .*)$`,
  String.raw`^(?<title>.*\S) +(?:[[(](?<key>${KEY})[\])])$`,
  String.raw`^(?<title>.*\S) +(?:· Issue )?\(?(?<key>#\d+)\)?(?: ·.*)?$`,
].map((pattern) => new RegExp(pattern, 's'));
/** What a browser's tab adds to a title. */
const SITE = / [-–|·] (?:Jira|Linear|YouTrack|Issue)$| ·$/i;
const LONGEST_TITLE = 60;

export function isTicketKey(text: string): boolean {
  return BARE_KEY.test(text);
}

export function readTicketTitle(text: string): Ticket | undefined {
  const { key, title = '' } = TITLES.map((pattern) => pattern.exec(text)?.groups).find(Boolean) ?? {};
  return key === undefined ? undefined : { key: key.replace('#', ''), title: title.replace(SITE, '') };
}

export function readTicketLink({ segments, query }: Link): Ticket | undefined {
  const [, key, title = ''] =
    TICKET_PAGES.map((page) => page.exec(`/${segments.join('/')}${query}`)).find(Boolean) ?? [];
  return key === undefined ? undefined : { key: key.toUpperCase(), title };
}

/** `SHOP-123` is not in `SHOP-1234` or `WORKSHOP-123`, and `12` is not in `v1.12` or a date. */
export function keyPattern(key: string): RegExp {
  return /^\d+$/.test(key)
    ? new RegExp(String.raw`(?<!\d[.-]?|\bv)${key}(?![.-]?\d)`, 'i')
    : new RegExp(String.raw`(?<![a-z\d])${key.replace('-', '[-_]?')}(?!\d)`, 'i');
}

/** The words of a title that make a branch's name: `ui save close` of `[UI] Save & close`. */
export function tidyTitle(title: string): string {
  const words =
    title
      .normalize('NFC')
      .toLowerCase()
      .replace(/['’]/g, '')
      .match(/[\p{L}\p{N}\p{M}]+(?:\.\d+)*/gu) ?? [];
  let length = 0;
  const kept = words.filter((word) => (length += word.length + 1) <= LONGEST_TITLE + 1);
  return kept.length ? kept.join(' ') : [...(words[0] ?? '')].slice(0, LONGEST_TITLE).join('');
}
