// Looks each request up in the repository, and keeps the rows of the reading that counts.
import { type Candidate, type Rows, explain, isMeaning, isNameMatch, joinRows, rows } from '../candidate';
import type { Scope } from '../catalog';
import { type Command, newBranchName } from '../command';
import type { Reading, Request } from '../request';
import { fileRows } from './fileRows';
import { linkRows, ownerRows, pullRequestRows, requestBranchRows } from './forgeRows';
import { createRows, fetchRows, moveMeanings, rowsWithoutName } from './moveRows';
import { withOtherStarts } from './otherStarts';
import { explainPaths, restoreMeanings } from './restoreRows';
import { keyRows, searchRows } from './searchRows';
import { stepRows } from './stepRows';

/** The meanings among `found`, under another match. */
function meaningsAs(match: Candidate['match'] | undefined, found: readonly Candidate[]): readonly Candidate[] {
  return match ? found.filter(isMeaning).map((row) => ({ ...row, match })) : found;
}

async function rowsOf(request: Request, scope: Scope): Promise<Rows | readonly Candidate[]> {
  switch (request.kind) {
    case 'place':
      return meaningsAs(request.as, await moveMeanings(request.name, request.command, scope));
    case 'owned':
      return ownerRows(request.owner, request.branch, request.command, scope);
    case 'anyPlace':
      return rowsWithoutName(request.command, scope);
    case 'path':
      return restoreMeanings(undefined, [request.path], request.command, scope);
    case 'whyNoPath':
      return (await explainPaths(undefined, [request.path], scope)).map((row) => ({ ...row, match: 'offer' }));
    case 'files':
      return fileRows(request, scope);
    case 'search':
      return searchRows(request, scope);
    case 'fetch':
      return fetchRows(request.name, scope);
    case 'newName':
      return createRows(request, scope);
    case 'key':
      return keyRows(request.key, request.as, scope);
    case 'pullRequest':
      return meaningsAs(request.as, pullRequestRows(request.number, scope));
    case 'requestBranch':
      return requestBranchRows(request, scope);
    case 'link':
      return (await linkRows(request.link, request.otherwise.length > 0, scope)) ?? rowsOfAll(request.otherwise, scope);
    case 'pasted':
      return stepRows(request.instructions, await lookUp(request.checkout, scope), scope);
    case 'problem':
      return [explain(request.problem, request.as)];
  }
}

/** Git reads `@{-1}` in a new branch's name as the name of the branch that was left. */
function withNamesExpanded(command: Command, { visits }: Scope): Command {
  const expand = (name: string | undefined): string | undefined =>
    name?.replace(/^@\{-(\d+)\}/, (typed, back) => visits[Number(back) - 1] ?? typed);
  const { create, forceCreate, orphan } = command.options;
  const names = { create: expand(create), forceCreate: expand(forceCreate), orphan: expand(orphan) };
  return { ...command, options: { ...command.options, ...names } };
}

async function rowsOfAll(requests: readonly Request[], scope: Scope): Promise<Rows> {
  const parts = requests.map(async (request): Promise<Rows> => {
    const isForStart = 'command' in request && newBranchName(request.command.options) !== undefined;
    const found = await rowsOf(
      isForStart ? { ...request, command: withNamesExpanded(request.command, scope) } : request,
      scope,
    );
    const { candidates, more } = 'more' in found ? found : rows(found);
    const isNear = ({ match }: Candidate): boolean => !['exact', 'offer', 'problem'].includes(match);
    const completed = candidates.map(async (row): Promise<Candidate | Candidate[]> => {
      if (isForStart && isNear(row)) return { ...row, doubt: 'startPoint' };
      const isNew = request.kind === 'newName' || (isForStart && isMeaning(row));
      return isNew ? withOtherStarts(row, request.kind === 'place', scope) : row;
    });
    const isOther = ({ doubt }: Candidate): number => Number(doubt === 'otherStart');
    return rows(
      (await Promise.all(completed)).flat().sort((a, b) => isOther(a) - isOther(b)),
      more,
    );
  });
  return joinRows(...(await Promise.all(parts)));
}

export async function lookUp(readings: readonly Reading[], scope: Scope): Promise<Rows> {
  let listed = rows([]);
  for (const { requests, weight, yields } of readings) {
    if (yields && listed.candidates.some(isNameMatch)) continue;
    const found = await rowsOfAll(requests, scope);
    const namesFile = ({ match, effect, isNamed }: Candidate): boolean =>
      weight === 'possible' && effect.kind === 'restore' && match === 'spelling' && isNamed === true;
    if (weight === 'mention') listed = joinRows(rows(meaningsAs('mentioned', found.candidates)), listed);
    else if (found.candidates.some((row) => isMeaning(row) || namesFile(row))) return found;
    else if (weight === 'sure') listed = joinRows(listed, found);
  }
  return listed;
}
