// Reads a ticket's key and title, tells which names hold the key, and makes a branch's name of a title.
import { TICKET_PAGES } from './forges';
import type { Link } from './links';

export interface Ticket {
  /** `SHOP-123`, or an issue's number. */
  readonly key: string;
  readonly title: string;
  /** Whether the key ends the text, as a number does in much that is no title. */
  readonly isKeyLast?: boolean;
}

const KEY = String.raw`[A-Z][A-Z\d_]+-\d+`;
const BARE_KEY = new RegExp(`^${KEY}$`);
const TITLES = [
  String.raw`^[[(]?(?<key>${KEY}|#\d+)(?:[\])]:?|:|(?=\s))(?<title>.*)$`,
  String.raw`^(?<key>[A-Za-z]{2,}-\d+)(?::|(?= [A-Z][a-z]))(?<title> .*)$`,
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
  if (key === undefined) return undefined;
  return {
    key: key.replace('#', ''),
    title: title.replace(SITE, ''),
    isKeyLast: title !== '' && text.startsWith(title),
  };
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

/** A key is one ticket's, but the 12 of `node-12-upgrade` is there by chance unless a word of the title is too. */
export function isNameOfTicket(name: string, { key, title }: Ticket): boolean {
  const isSetApart = new RegExp(String.raw`(?:^|[/#]|\b(?:issues?|gh)[-_]?)${key}(?!\d)|${key}(?:/|$)`, 'i').test(name);
  const words = tidyTitle(title).match(/\p{L}{4,}/gu) ?? [];
  return !/^\d+$/.test(key) || isSetApart || words.some((word) => name.toLowerCase().includes(word.slice(0, 5)));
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
