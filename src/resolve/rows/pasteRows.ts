// The rows for any text: as it was typed, and failing a meaning there, as something that was pasted.
import {
  type Candidate,
  type Rows,
  explain,
  isCreateOffer,
  isDirectMatch,
  isMeaning,
  joinRows,
  rows,
} from '../candidate';
import type { Scope } from '../catalog';
import { parse } from '../parse/parse';
import { clean, plainCharacters } from '../parse/words';
import { forgeAt } from '../paste/forges';
import { readInstructions } from '../paste/instructions';
import { type LineReading, decorationsIn, isFromGit, plainHyphens, readLine } from '../paste/lines';
import { findLink } from '../paste/links';
import { readRequestNumber } from '../paste/requestNumbers';
import { isTicketKey, readTicketTitle } from '../paste/tickets';
import { refsNamed } from '../refs/refs';
import { type Request, plainCommand } from '../request';
import { fold } from '../search/nameList';
import { commandRows } from './commandRows';
import { linkRows, pullRequestRows } from './forgeRows';
import { moveMeanings } from './moveRows';
import { halfTypedRows, isLikeCommand } from './nearRows';
import { restoreMeanings } from './restoreRows';
import { stepRows } from './stepRows';
import { keyRows, markOtherTickets, serverKeyRows, ticketRows, titleRows } from './ticketRows';

/** `<"x">.` is unwrapped from the outside in. */
const DEEPEST_WRAPPING = 2;
const FOREIGN_PATH = /^(?:[a-z]:)?[\\/]/i;

const hasMeaning = ({ candidates }: Rows): boolean => candidates.some(isMeaning);
const isMatch = (row: Candidate): boolean => isDirectMatch(row) || row.match === 'deleted';

function typedRows(text: string, request: Request, scope: Scope): Promise<Rows> | Rows {
  if (request.kind === 'command') return commandRows(request, scope);
  const begun = halfTypedRows(text, request.problem, scope);
  const problem = rows([explain(request.problem)]);
  // `git error` may be a search, but Enter on `git push` must not switch to a branch.
  if (request.problem.kind === 'otherCommand') return joinRows(problem, begun);
  return begun.candidates.length ? begun : problem;
}

/** A path from another computer is taken for the tracked file that it ends in, if a folder agrees too. */
async function foreignPathRows(path: string, scope: Scope): Promise<Rows> {
  const segments = FOREIGN_PATH.test(path) ? path.split(/[\\/]+/) : [];
  const own = segments
    .map((_, at) => segments.slice(at).join('/'))
    .find((each) => each.includes('/') && scope.files.has(each));
  const found =
    own === undefined ? [] : await restoreMeanings(undefined, [own], plainCommand([]), { ...scope, folder: '' });
  return rows(found.map((row) => ({ ...row, match: 'spelling' })));
}

async function readingRows({ kind, value }: LineReading, depth: number, scope: Scope): Promise<Rows> {
  if (kind === 'text') return depth < DEEPEST_WRAPPING ? textRows(value, scope, depth + 1) : rows([]);
  if (kind === 'name') return commandRows({ ...plainCommand([value]), paths: [] }, scope);
  const found = await commandRows({ ...plainCommand([]), paths: [value], lead: '-- ' }, scope);
  const foreign = hasMeaning(found) ? rows([]) : await foreignPathRows(value, scope);
  return foreign.candidates.length ? foreign : found;
}

/** The rows of the first way to read a line that finds something. */
async function lineRows(line: string, typed: Rows, depth: number, scope: Scope): Promise<Rows | undefined> {
  let fallback: Rows | undefined;
  const findsRef = typed.candidates.some(({ match, effect }) => match === 'words' && effect.kind !== 'restore');
  for (const reading of readLine(line)) {
    // `A docs` may as well be a search, and that overwrites nothing.
    if (findsRef && reading.kind === 'path' && !reading.isSure) continue;
    const found = await readingRows(reading, depth, scope);
    if (hasMeaning(found)) {
      const named = await Promise.all(
        decorationsIn(line).map((name) => moveMeanings(name, plainCommand([name]), scope)),
      );
      return joinRows(
        rows(
          named
            .flat()
            .filter(isMeaning)
            .map((row) => ({ ...row, match: 'spelling' })),
        ),
        found,
      );
    }
    const isForeign = reading.kind === 'path' && found.candidates[0]?.match === 'spelling';
    const isKey = isTicketKey(reading.value) || findLink(reading.value) !== undefined;
    if (reading.isSure || isForeign || (reading.kind === 'text' && isKey && found.candidates.some(isMatch)))
      fallback ??= found;
  }
  return typed.candidates.some(isMatch) ? undefined : fallback;
}

function numberRows(line: string, typed: Rows, scope: Scope): Rows | undefined {
  const request = readRequestNumber(line.replace(/^git (?:checkout|switch) /, ''));
  if (!request) return undefined;
  // Issues are numbered with a `#` too.
  const issues = /^#|\d#/.test(line) ? keyRows(String(request.number), 'words', scope) : [];
  const requests = pullRequestRows(request, scope);
  const named = [...issues, ...typed.candidates.filter(({ match }) => match === 'words')];
  return rows(requests.some(isMeaning) ? [...requests, ...named] : [...issues, ...requests]);
}

function titledRows(line: string, typed: Rows, scope: Scope): Rows | undefined {
  if (isTicketKey(line)) return joinRows(rows(serverKeyRows(line, scope)), markOtherTickets(typed, line, scope));
  // `SHOP-9 -- a.ts` and `-b fix #9` are commands.
  if (
    /^(?:\S*[^\s:\]] +)?--?(?:[a-z]|(?<=--)(?: |$))|^git /i.test(line) ||
    refsNamed(line.split(' ')[0]!, scope).length
  )
    return undefined;
  const ticket = readTicketTitle(plainHyphens(line));
  if (ticket) {
    const matches = markOtherTickets(rows(typed.candidates.filter(isMatch)), ticket.key, scope).candidates;
    return rows([...matches, ...ticketRows(ticket, false, scope)]);
  }
  // Any other title that git would not take as a name.
  const words = line.split(/ +/).filter((word) => /\p{L}/u.test(word));
  const isRefused = typed.candidates.some(
    ({ effect }) => effect.kind === 'explain' && ['illegalName', 'secondCommand'].includes(effect.problem.kind),
  );
  const isTitle =
    isRefused && words.length > 2 && !line.includes('://') && !/\bgit\b/.test(line) && !isLikeCommand(words, scope);
  return isTitle ? joinRows(typed, rows(titleRows({ key: '', title: line }, scope).filter(isCreateOffer))) : undefined;
}

/** Whether the text is on its way to a ref's name, as `v1.` is to `v1.2`. */
function isHalfAName(line: string, { candidates }: Rows): boolean {
  return candidates.some(
    (row) => isDirectMatch(row) && row.effect.kind !== 'restore' && fold(row.label).includes(fold(line)),
  );
}

export async function textRows(text: string, scope: Scope, depth = 0): Promise<Rows> {
  const request = parse(text);
  if (request.kind === 'problem' && request.problem.kind === 'tooLong') return rows([explain(request.problem)]);
  const line = plainCharacters(text).trim();
  const link = findLink(line);
  if (link && /^<?https?:\S+$/i.test(line)) return rows(await linkRows(link, scope));

  const typed = await typedRows(text, request, scope);
  if (hasMeaning(typed)) {
    // `* docs`, from `git branch`, is also two pathspecs, of which the first would restore every file.
    const branch = /^\* +(\S+)$/.exec(line)?.[1];
    return branch
      ? joinRows(rows((await moveMeanings(branch, plainCommand([branch]), scope)).filter(isMeaning)), typed)
      : typed;
  }
  const instructions = readInstructions(text);
  if (instructions) return stepRows(instructions, scope);
  const numbered = numberRows(clean(text).trim(), typed, scope);
  if (numbered && !link && !isFromGit(line)) return numbered;
  // A title may quote a name, and is still about its ticket.
  const isTitle = Boolean(readTicketTitle(plainHyphens(line))?.title.trim()) && !isFromGit(line);
  const found = isTitle || isHalfAName(line, typed) ? undefined : await lineRows(line, typed, depth, scope);
  if (found) return found;
  const linked = link ? await linkRows(link, scope) : [];
  const isLinked = linked.some(({ effect }) => effect.kind !== 'explain');
  if (isLinked) return rows(linked);
  const isSurelyLink = link !== undefined && ('kind' in link || link.hasScheme || forgeAt(link.host) !== undefined);
  return numbered ?? titledRows(line, typed, scope) ?? (isSurelyLink ? rows(linked) : typed);
}
