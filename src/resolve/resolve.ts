// Turns typed text into ranked rows: parse, look up, rank. It does no I/O but through the catalog's `Lookup`.
import {
  type Candidate,
  type Resolution,
  type Rows,
  explain,
  identity,
  isCreateOffer,
  isMeaning,
  rows,
} from './candidate';
import type { Scope } from './catalog';
import { MAX_TEXT_LENGTH, parse } from './parse/parse';
import { type Request, plainCommand } from './request';
import { commandRows } from './rows/commandRows';
import { linkRows, pullRequestRows } from './rows/forgeRows';
import { moveMeanings } from './rows/moveRows';
import { halfTypedRows } from './rows/nearRows';
import { climbsOut, isExclusion } from './rows/paths';
import { restoreMeanings } from './rows/restoreRows';

/** The box shows about seven rows without scrolling. */
const ROWS_IN_SIGHT = 5;

/** Everything `text` could mean in a repository, best first. */
export async function resolve(text: string, scope: Scope): Promise<Resolution> {
  const request = parse(text);
  const found = await lookUp(text, request, scope);
  return rank(found, text, scope);
}

/** A meaning of the text as one name leaves no room for offers. */
async function lookUp(text: string, request: Request, scope: Scope): Promise<Rows> {
  const literal = await literalMeanings(text, request, scope);
  const { candidates, more } = await requestRows(text, request, scope);
  return rows([...literal, ...candidates.filter((row) => !literal.length || row.match !== 'offer')], more);
}

/** The text as one name, before it is unquoted or read as options: `-x`, `it's`, `a;b` and `my notes.txt` are all names. */
async function literalMeanings(text: string, request: Request, scope: Scope): Promise<Candidate[]> {
  const found: Candidate[] = [];
  for (const name of new Set([text, text.trim()])) {
    const parsedAlike = request.kind === 'command' && request.words.length === 1 && request.words[0] === name;
    if (name === '' || parsedAlike || request.kind === 'link' || name.length > MAX_TEXT_LENGTH) continue;
    const command = plainCommand([name]);
    // An exclusion holds whatever follows it, so it would swallow the other words and restore everything.
    const files = isExclusion(name) || climbsOut(name) ? [] : await restoreMeanings(undefined, [name], command, scope);
    found.push(...(await moveMeanings(name, command, scope)), ...files);
  }
  return found.filter(isMeaning);
}

function requestRows(text: string, request: Request, scope: Scope): Promise<Rows> | Rows {
  switch (request.kind) {
    case 'command':
      return commandRows(request, scope);
    case 'link':
      return linkRows(request.url, scope).then(rows);
    case 'pullRequest':
      return rows(pullRequestRows(request.number, request.forge, scope.config.remotes, scope));
    case 'problem': {
      const begun = halfTypedRows(text, request.problem, scope);
      return begun.candidates.length ? begun : rows([explain(request.problem)]);
    }
  }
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
 * Enter takes no match of scattered letters, and creates no branch while one may have been meant. A deleted file is
 * found late, so it takes Enter from a row already shown only if it was named.
 */
function defaultRow(candidates: readonly Candidate[], text: string): Candidate | undefined {
  const likely = candidates.filter(({ match }) => match !== 'fuzzy');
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
  if (meanings.length === 1) return meanings[0];
  const preferred = meanings.filter(
    ({ effect }) =>
      effect.kind === 'create' && effect.upstream && effect.upstream.remote === scope.config.defaultRemote,
  );
  return preferred.length === 1 && meanings.every(({ group }) => group === 'remote') ? preferred[0] : undefined;
}
