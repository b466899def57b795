// Turns typed text into ranked rows: read, look up, rank. It does no I/O but through the catalog's `Lookup`.
import type { Start } from './action';
import { type Candidate, type Resolution, joinRows, rows } from './candidate';
import type { Naming, Scope } from './catalog';
import { plainCommand } from './command';
import { tidyTitle } from './paste/tickets';
import { rank } from './rank';
import { read, readNewName } from './read/read';
import { readSource } from './read/readCommand';
import { isLegalName, replaceWhitespace } from './refs/branchName';
import { commitStart, headStart } from './refs/refs';
import { lookUp } from './rows/lookUp';
import { moveMeanings } from './rows/moveRows';
import { explainPaths, restoreEffect, restoreMeanings } from './rows/restoreRows';

/** Everything `text` could mean in a repository, best first. */
export async function resolve(text: string, scope: Scope): Promise<Resolution> {
  return rank(await lookUp(read(text), scope), scope);
}

/** The ways onto a branch whose name is known. */
export async function resolveBranch(name: string, scope: Scope): Promise<Resolution> {
  const found = await moveMeanings(name, plainCommand(), scope);
  return rank(rows(found.filter(({ group }) => group === 'branch' || group === 'remote')), scope);
}

/**
 * Where to restore chosen files from: the source is the row's `startOf`. Before a name is typed, the index, HEAD and the
 * commits of `history` lead.
 */
export async function resolveSource(text: string, history: readonly string[], scope: Scope): Promise<Resolution> {
  const sources = text.trim()
    ? []
    : [undefined, ...[headStart(scope) ?? []].flat(), ...history.map((oid) => commitStart(oid))];
  const leading = sources.map((start): Candidate => ({
    match: 'recent',
    group: start?.kind ?? 'other',
    label: start?.name ?? '',
    effect: start ? { kind: 'detach', start, options: {} } : restoreEffect(undefined, [], plainCommand()),
  }));
  return rank(joinRows(rows(leading), await lookUp(readSource(text), scope)), scope);
}

/** The ways to restore chosen files from a chosen source. */
export async function resolveRestore(
  source: Start | undefined,
  paths: readonly string[],
  scope: Scope,
): Promise<Resolution> {
  const found = await restoreMeanings(source, paths, plainCommand(), scope);
  return rank(rows([...(await explainPaths(source, paths, scope)), ...found]), scope);
}

/** For a box that only takes a name: text that is none is tidied as the Create row would. */
export function tidyName(typed: string, naming: Naming): string {
  const text = typed.trim();
  if (isLegalName(text)) return text;
  const prefix = text.startsWith(naming.prefix) ? naming.prefix : '';
  const rest = text.slice(prefix.length);
  return prefix + replaceWhitespace(readNewName(rest) ?? (tidyTitle(rest) || rest), naming);
}
