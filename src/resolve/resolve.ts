// Turns typed text into ranked rows: parse, look up, rank. It does no I/O but through the catalog's `Lookup`.
import {
  type Candidate,
  type Resolution,
  type Rows,
  identity,
  isCreateOffer,
  isDirectMatch,
  isMeaning,
  joinRows,
  rows,
} from './candidate';
import type { Scope } from './catalog';
import { MAX_TEXT_LENGTH, parse } from './parse/parse';
import { withoutSecrets } from './paste/secrets';
import { type Request, plainCommand } from './request';
import { moveMeanings } from './rows/moveRows';
import { textRows } from './rows/pasteRows';
import { climbsOut, isExclusion } from './rows/paths';
import { restoreMeanings } from './rows/restoreRows';
import { subjectRows } from './rows/subjectRows';

/** The box shows about seven rows without scrolling. */
const ROWS_IN_SIGHT = 5;

/** Everything `text` could mean in a repository, best first. */
export async function resolve(text: string, scope: Scope): Promise<Resolution> {
  return rank(await lookUp(text, scope), text, scope);
}

/** A meaning of the text as one name leaves no room for offers, and text that is a subject is no mistake. */
async function lookUp(text: string, scope: Scope): Promise<Rows> {
  const literal = await literalMeanings(text, parse(text), scope);
  const { candidates, more } = await textRows(text.length > MAX_TEXT_LENGTH ? text : withoutSecrets(text), scope);
  const bySubject = candidates.some(isDirectMatch) ? rows([]) : subjectRows(text, scope);
  const isLeft = (row: Candidate): boolean =>
    literal.length ? row.match !== 'offer' : !bySubject.candidates.length || row.effect.kind !== 'explain';
  return joinRows(rows(literal), bySubject, rows(candidates.filter(isLeft), more));
}

/** The text as one name, before it is unquoted or read as options: `-x`, `it's`, `a;b` and `my notes.txt` are all names. */
async function literalMeanings(text: string, request: Request, scope: Scope): Promise<Candidate[]> {
  const found: Candidate[] = [];
  for (const name of new Set([text, text.trim()])) {
    const parsedAlike = request.kind === 'command' && request.words.length === 1 && request.words[0] === name;
    if (name === '' || parsedAlike || name.includes('://') || name.length > MAX_TEXT_LENGTH) continue;
    const command = plainCommand([name]);
    // An exclusion holds whatever follows it, so it would swallow the other words and restore everything.
    const files = isExclusion(name) || climbsOut(name) ? [] : await restoreMeanings(undefined, [name], command, scope);
    found.push(...(await moveMeanings(name, command, scope)), ...files);
  }
  return found.filter(isMeaning);
}

/** Meanings first, and among them those that overwrite nothing. */
function rank(found: Rows, text: string, scope: Scope): Resolution {
  const all = distinct(found.candidates);
  const overwrites = (row: Candidate): number => Number(row.effect.kind === 'restore');
  const meanings = all.filter(isMeaning).sort((a, b) => overwrites(a) - overwrites(b));
  const rest = all.filter((row) => !isMeaning(row) && !(meanings.length && row.effect.kind === 'explain'));
  const fetchAbove = meanings.length && all[0]?.effect.kind === 'fetch' ? rest.splice(0, 1) : [];
  const candidates = withinReach([...fetchAbove, ...meanings, ...rest], text);
  return {
    candidates,
    more: found.more,
    meanings,
    first: meanings[0] ?? defaultRow(rest, text),
    certain: certainMeaning(meanings, scope),
  };
}

/**
 * Enter takes no match of scattered letters or another ticket, and creates no branch while one may have been meant. A deleted file is
 * found late, so it takes Enter from a row already shown only if it was named.
 */
function defaultRow(candidates: readonly Candidate[], text: string): Candidate | undefined {
  const likely = candidates.filter(({ match, isOtherTicket }) => match !== 'fuzzy' && !isOtherTicket);
  const typed = `/${text.trim().replaceAll('\\', '/')}`;
  const isAside = ({ match, effect, label }: Candidate): boolean =>
    match === 'deleted' && effect.kind === 'restore' && !`/${label}`.endsWith(typed);
  const row = likely.find((each) => !isAside(each)) ?? likely[0];
  const matchesBranch = candidates.some(({ match, effect }) => match !== 'offer' && effect.kind !== 'restore');
  return row && isCreateOffer(row) && matchesBranch ? undefined : row;
}

/** Below a long list nobody would see Create, or a deleted branch or file of the very name, so they move up. */
function withinReach(candidates: readonly Candidate[], text: string): Candidate[] {
  const rises = (row: Candidate): boolean =>
    isCreateOffer(row) || (row.match === 'deleted' && row.label === text.trim());
  if (candidates.length <= ROWS_IN_SIGHT + 2) return [...candidates];
  const below = candidates.slice(ROWS_IN_SIGHT);
  return [...candidates.slice(0, ROWS_IN_SIGHT), ...below.filter(rises), ...below.filter((row) => !rises(row))];
}

function distinct(candidates: readonly Candidate[]): Candidate[] {
  const byIdentity = new Map<string, Candidate>();
  // A guessed branch comes up again as a near match, perhaps with other defaults.
  const guessed = new Set(
    candidates.filter((row) => row.group === 'remote' && !row.completion).map((row) => row.label),
  );
  for (const row of candidates) {
    const repeated = row.group === 'remote' && row.completion !== undefined && guessed.has(row.label);
    if (!repeated && !byIdentity.has(identity(row))) byIdentity.set(identity(row), row);
  }
  return [...byIdentity.values()];
}

function certainMeaning(meanings: readonly Candidate[], scope: Scope): Candidate | undefined {
  // The user has to see which commands are left out.
  if (meanings.some(({ leftOut }) => leftOut?.length)) return undefined;
  if (meanings.length === 1) return meanings[0];
  const preferred = meanings.filter(
    ({ effect }) =>
      effect.kind === 'create' && effect.upstream && effect.upstream.remote === scope.config.defaultRemote,
  );
  return preferred.length === 1 && meanings.every(({ group }) => group === 'remote') ? preferred[0] : undefined;
}
