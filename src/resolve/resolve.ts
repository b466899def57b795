import { type Candidate, type Rows, explain, identity, isMeaning, rows } from './candidate';
import type { Scene } from './catalog';
import { commandRows } from './rows/commandRows';
import { linkRows, pullRequestRows } from './rows/forgeRows';
import { moveMeanings } from './rows/moveRows';
import { MAX_TEXT_LENGTH, parse } from './parse/parse';
import { isExclusion } from './rows/paths';
import { type Request, plainCommand } from './request';
import { restoreMeanings } from './rows/restoreRows';

export interface Resolution extends Rows {
  readonly meanings: readonly Candidate[];
  /** The row that Enter takes. */
  readonly first?: Candidate;
  /** The meaning that can run unseen: the only one, or the default remote's among remotes. */
  readonly certain?: Candidate;
}

function requestRows(request: Request, scene: Scene): Promise<Rows> | Rows {
  switch (request.kind) {
    case 'command':
      return commandRows(request, scene);
    case 'link':
      return linkRows(request.url, scene).then(rows);
    case 'pullRequest':
      return rows(pullRequestRows(request.number, request.forge, scene.config.remotes, scene));
    case 'problem':
      return rows([explain(request.problem)]);
  }
}

/** The text as one name, before it is unquoted or read as options: `-x`, `it's`, `a;b` and `my notes.txt` are all names. */
async function literalMeanings(text: string, request: Request, scene: Scene): Promise<Candidate[]> {
  const found: Candidate[] = [];
  for (const name of new Set([text, text.trim()])) {
    const parsedAlike = request.kind === 'command' && request.words.length === 1 && request.words[0] === name;
    if (name === '' || parsedAlike || request.kind === 'link' || name.length > MAX_TEXT_LENGTH) continue;
    const command = plainCommand([name]);
    // An exclusion holds whatever follows it, so it would swallow the other words and restore everything.
    const files = isExclusion(name) ? [] : await restoreMeanings(undefined, [name], command, scene);
    found.push(...(await moveMeanings(name, command, scene)), ...files);
  }
  return found.filter(isMeaning);
}

function certainMeaning(meanings: readonly Candidate[], scene: Scene): Candidate | undefined {
  if (meanings.length === 1) return meanings[0];
  const preferred = meanings.filter(
    ({ effect }) =>
      effect.kind === 'create' && effect.upstream && effect.upstream.remote === scene.config.defaultRemote,
  );
  return preferred.length === 1 && meanings.every(({ group }) => group === 'remote') ? preferred[0] : undefined;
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

/** Everything `text` could mean in a repository, best first. */
export async function resolve(text: string, scene: Scene): Promise<Resolution> {
  const request = parse(text);
  const literal = await literalMeanings(text, request, scene);
  const parsed = await requestRows(request, scene);
  const all = distinct([...literal, ...parsed.candidates.filter((row) => !literal.length || row.match !== 'offer')]);

  const overwrites = (row: Candidate): number => Number(row.effect.kind === 'restore');
  const meanings = all.filter(isMeaning).sort((a, b) => overwrites(a) - overwrites(b));
  const rest = all.filter((row) => !isMeaning(row) && !(meanings.length && row.effect.kind === 'explain'));
  const fetchAbove = meanings.length && all[0]?.effect.kind === 'fetch' ? rest.splice(0, 1) : [];
  const candidates = [...fetchAbove, ...meanings, ...rest];
  return {
    candidates,
    more: parsed.more,
    meanings,
    first: meanings[0] ?? rest[0],
    certain: certainMeaning(meanings, scene),
  };
}
