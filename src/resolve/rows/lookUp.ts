// Looks each request up in the repository, and keeps the rows of the reading that counts.
import { type Candidate, type Rows, explain, isMeaning, joinRows, rows } from '../candidate';
import type { Scope } from '../catalog';
import { type Command, newBranchName } from '../command';
import type { Reading, Request } from '../request';
import { fileRows } from './fileRows';
import { linkRows, ownerRows, pullRequestRows, pullRequestBranchRows } from './forgeRows';
import { createRows, fetchRows, listedRows, moveMeanings, rowsWithoutName } from './moveRows';
import { withOtherStarts } from './otherStarts';
import { explainPaths, restoreMeanings } from './restoreRows';
import { branchVerbRows, searchRows, ticketRows } from './searchRows';
import { askedStashRows, stashRowsHere } from './stashRows';
import { stepRows } from './stepRows';

async function rowsOf(request: Request, scope: Scope): Promise<Rows | readonly Candidate[]> {
  switch (request.kind) {
    case 'place':
      return moveMeanings(request.name, request.command, scope);
    case 'owned':
      return ownerRows(request.owner, request.branch, request.command, scope);
    case 'anyPlace':
      return rowsWithoutName(request.command, scope);
    case 'refs':
      return listedRows(request.command, scope);
    case 'path':
      return restoreMeanings(undefined, [request.path], request.command, scope);
    case 'stashesHere':
      return stashRowsHere(scope);
    case 'stashes':
      return askedStashRows(request.words, request.position, scope);
    case 'whyNoPath':
      return explainPaths(undefined, [request.path], scope, 'offer');
    case 'files':
      return fileRows(request, scope);
    case 'search':
      return searchRows(request, scope);
    case 'fetch':
      return fetchRows(request.name, scope);
    case 'newName':
      return createRows(request, scope);
    case 'branchVerb':
      return branchVerbRows(request, scope);
    case 'ticket':
      return ticketRows(request.ticket, request.match, scope);
    case 'pullRequest':
      return pullRequestRows(request.number, scope);
    case 'pullRequestBranch':
      return pullRequestBranchRows(request, scope);
    case 'link':
      return (await linkRows(request.link, request.otherwise.length > 0, scope)) ?? rowsOfAll(request.otherwise, scope);
    case 'pasted':
      return stepRows(request.instructions, await lookUp(request.checkout, scope), scope);
    case 'problem':
      return [explain(request.problem)];
    case 'warning':
      return [explain(request.problem, 'offer')];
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

/** A sentence can lead to a place that exists. The new branch or the restore in it is only talked about. */
function isTalkedAbout({ label, effect }: Candidate): boolean {
  const own = effect.kind === 'steps' ? effect.destination : effect;
  return (
    !('options' in own) || own.options.force === true || ('start' in own && 'branch' in own && own.branch === label)
  );
}

/** The row, with what its request says of it. */
function asRequested(row: Candidate, request: Request, { config }: Scope): Candidate | [] {
  const { as } = request;
  if (as) return isMeaning(row) ? { ...row, match: as, isPartial: as === 'subject' && isTalkedAbout(row) } : [];
  const options = 'command' in request ? request.command.options : {};
  const isGuessed = row.group === 'remote' && !(options.guess ?? config.guess);
  const needsName = request.kind !== 'newName' && (isGuessed || newBranchName(options) !== undefined);
  return { typedAs: needsName ? 'exactName' : request.typedAs, ...row };
}

async function rowsOfRequest(typed: Request, scope: Scope): Promise<Rows> {
  const namesBranch = 'command' in typed && newBranchName(typed.command.options) !== undefined;
  const request = namesBranch ? { ...typed, command: withNamesExpanded(typed.command, scope) } : typed;
  const found = await rowsOf(request, scope);
  const { candidates, more } = 'more' in found ? found : rows(found);
  const completed = candidates.map(async (row) =>
    request.kind === 'newName' || (namesBranch && isMeaning(row))
      ? withOtherStarts(row, request.kind === 'place', scope)
      : [row],
  );
  const all = (await Promise.all(completed)).flat();
  return rows(
    all.flatMap((row) => asRequested(row, request, scope)),
    more,
  );
}

async function rowsOfAll(requests: readonly Request[], scope: Scope): Promise<Rows> {
  return joinRows(...(await Promise.all(requests.map((request) => rowsOfRequest(request, scope)))));
}

export async function lookUp(readings: readonly Reading[], scope: Scope): Promise<Rows> {
  let listed = rows([]);
  for (const { requests, isSure, yields } of readings) {
    if (yields && listed.candidates.some(({ match }) => match === 'name')) continue;
    const found = await rowsOfAll(requests, scope);
    // Another computer's path has no meaning here, but it ends in one of our files.
    const namesFile = ({ match, isPartial }: Candidate): boolean => !isSure && match === 'file' && !isPartial;
    if (found.candidates.some((row) => isMeaning(row) || namesFile(row))) return found;
    if (isSure) listed = joinRows(listed, found);
  }
  return listed;
}
