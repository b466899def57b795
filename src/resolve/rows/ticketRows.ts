// The rows for a ticket: the branches that hold its key, or a new one named after it.
import { type Candidate, type Rows, rows } from '../candidate';
import type { Scope } from '../catalog';
import { type Ticket, isTicketKey, keyPattern, tidyName } from '../paste/tickets';
import { plainCommand } from '../request';
import { createRows, fetchRows, nearMoveRows, serverRows } from './moveRows';
import { subjectOf } from './subjectRows';

/** Those that a remote was found to have, but this clone does not fetch. */
export function serverKeyRows(key: string, scope: Scope): Candidate[] {
  const pattern = keyPattern(key);
  return scope.onServer
    .filter(({ branch }) => pattern.test(branch))
    .flatMap(({ remote, branch }) => serverRows(branch, plainCommand([]), scope, remote))
    .map((row) => ({ ...row, match: 'words' }));
}

/** The branches whose names hold the key. */
export function keyRows(key: string, match: Candidate['match'], scope: Scope): Candidate[] {
  const pattern = keyPattern(key);
  const { candidates } = nearMoveRows(key, plainCommand([]), { ...scope, page: undefined });
  return [...candidates, ...serverKeyRows(key, scope)]
    .filter(({ group, label }) => (group === 'branch' || group === 'remote') && pattern.test(label))
    .map((row) => ({ ...row, match }));
}

/** Offers a branch named after a title, or says why there can be none. */
export function titleRows(ticket: Ticket, scope: Scope): Candidate[] {
  return createRows(tidyName(ticket, scope.naming), plainCommand([]), scope);
}

/** With no such branch, a title asks for a new one, and a link may be to somebody else's work. */
export function ticketRows(ticket: Ticket, isLink: boolean, scope: Scope): Candidate[] {
  // A bare number is in many names by chance.
  const found = keyRows(ticket.key, isLink && isTicketKey(ticket.key) ? 'exact' : 'words', scope);
  const create = titleRows(ticket, scope).filter(({ effect }) => !found.length || effect.kind !== 'explain');
  const fetch = found.length ? [] : fetchRows(ticket.key, scope);
  return isLink ? [...found, ...fetch, ...create] : [...found, ...create, ...fetch];
}

/** Marks the rows that are only like the key, as `SHOP-1234` is like `SHOP-123`. They stay: the key may be half typed. */
export function markOtherTickets({ candidates, more }: Rows, key: string, scope: Scope): Rows {
  const pattern = keyPattern(key);
  const holdsKey = (row: Candidate): boolean =>
    pattern.test(row.label) || (row.match === 'commit' && pattern.test(subjectOf(row, scope)));
  return rows(
    candidates.map((row) => (row.match === 'offer' || holdsKey(row) ? row : { ...row, isOtherTicket: true })),
    more,
  );
}
