// The rows that move HEAD, with the effect that the command's options give each.
import type { Start, Upstream } from '../action';
import { type Candidate, type Effect, type Match, type Rows, explain, rows } from '../candidate';
import type { Scope, ServerBranch } from '../catalog';
import { quote } from '../parse/words';
import type { Problem } from '../problem';
import { checkNewName, holderOf, isLegalName, proposeName } from '../refs/branchName';
import { listRefs } from '../refs/listRefs';
import type { Reach } from '../search/refMatch';
import { type RefMatches, nearRefs } from '../refs/nearRefs';
import { headStart } from '../refs/refs';
import {
  type RemoteBranch,
  guessRemoteBranches,
  localCopyOf,
  remoteBranchesAt,
  trackRemoteBranch,
  trackersOf,
} from '../refs/remoteBranch';
import { readRevision } from '../refs/revision';
import { HEADS, asUpstream, upstreamsFor } from '../refs/upstream';
import { type Command, type Options, moveOptions, newBranchName } from '../command';
import type { NewName } from '../request';

const refuse = (problem: Problem): Effect[] => [{ kind: 'explain', problem }];

/** Going to `origin/x` lands on `x`, so one row does for both. After `-b` or `--detach` they are two commits. */
function goesToBranch({ options }: Command): boolean {
  return newBranchName(options) === undefined && !options.detach && options.track === undefined;
}

/** What `-b`, `-B` or `--orphan` does with a start point. */
function createEffects(branch: string, start: Start | undefined, command: Command, scope: Scope): Effect[] {
  const { forceCreate, orphan, track } = command.options;
  const options = moveOptions(command.options);
  const problem = checkNewName(branch, scope, scope.naming.pattern);
  const kind = forceCreate !== undefined && problem?.kind === 'nameExists' ? 'reset' : 'create';
  if (problem && kind !== 'reset') return refuse(problem);
  if (orphan !== undefined) return [{ kind: 'orphan', branch, start, options }];
  const upstreams = start ? upstreamsFor(branch, start, track, scope.config) : [];
  if (upstreams.length) return upstreams.map((upstream) => ({ kind, branch, start, upstream, options }));
  if (track === 'direct' && start?.name !== branch) return refuse({ kind: 'cannotTrack', name: start?.name ?? 'HEAD' });
  return [{ kind, branch, start, options }];
}

function upstreamOf(branch: RemoteBranch, track: Options['track'], scope: Scope): Upstream | undefined {
  return upstreamsFor(branch.name, branch.start, track, scope.config).find(
    ({ remote }) => remote === branch.origin?.remote,
  );
}

/** What a command does with a remote branch that was guessed from its bare name. */
function guessEffects(branch: RemoteBranch, command: Command, scope: Scope): Effect[] {
  const { options } = command;
  if (newBranchName(options) !== undefined || options.detach || !isLegalName(branch.name)) {
    return startEffects({ ...branch.start, kind: 'ref' }, command, scope);
  }
  return [trackRemoteBranch(branch, upstreamOf(branch, options.track, scope), scope, moveOptions(options), false)];
}

/** `--track <name>` and `--no-track <name>` name the branch after what follows the first slash, even inside a remote's name. */
function derivedName(word: string): string | undefined {
  return /^[^/]*\/(.+)$/.exec(word.replace(/^(refs\/)?(remotes\/)?/, ''))?.[1];
}

/** What a command does with a start point that was named in full. */
export function startEffects(start: Start, command: Command, scope: Scope): Effect[] {
  const { track, detach } = command.options;
  const options = moveOptions(command.options);
  const name = newBranchName(command.options);
  if (name !== undefined) return createEffects(name, start, command, scope);
  if (detach) return [{ kind: 'detach', start, options }];
  if (start.kind === 'branch') return [{ kind: 'switch', branch: start.rev.slice(HEADS.length), options }];
  const branches = start.kind === 'remote' ? remoteBranchesAt(start, scope.config) : [];
  if (!branches.length || !branches.every((branch) => isLegalName(branch.name)))
    return [{ kind: 'detach', start, options }];
  return branches.map((branch) => {
    const usual = branch.origin && asUpstream(branch.origin, scope.config);
    const upstream = track === undefined ? usual : upstreamOf(branch, track, scope);
    return trackRemoteBranch(branch, upstream, scope, options, track === undefined);
  });
}

function rowsFor(start: Start, effects: readonly Effect[], match: Match): Candidate[] {
  return effects.map((effect) => ({ match, group: start.kind, label: start.name, effect }));
}

function branchRows(branch: string, effects: readonly Effect[], match: Match): Candidate[] {
  return effects.map((effect) => ({ match, group: 'other', label: branch, effect }));
}

function matchRows({ matches, more }: RefMatches, command: Command, scope: Scope): Rows {
  const candidates = matches.flatMap(({ start, ...fit }) =>
    rowsFor(start, startEffects(start, command, scope), fit.match)
      .filter(({ effect }) => effect.kind !== 'explain')
      .map((row) => ({ ...row, ...fit, completion: `${command.lead}${quote(start.name)} ` })),
  );
  return rows(candidates, more);
}

/** The refs that can complete a command. */
export function listedRows(command: Command, scope: Scope): Rows {
  return matchRows(listRefs(scope, goesToBranch(command)), command, scope);
}

/** A command with no name in it: it may mean something by itself, and any ref can complete it. */
export function rowsWithoutName(command: Command, scope: Scope): Rows {
  const { options } = command;
  const head = headStart(scope);
  // With no start point `git switch` leaves the files alone, even when it is forced.
  const leavesFiles = command.verb === 'switch' && options.orphan === undefined;
  const here = leavesFiles ? { ...command, options: { ...options, force: undefined } } : command;
  const name = newBranchName(options);
  if (name !== undefined) {
    const empty = command.verb === 'switch' && options.orphan !== undefined;
    const effects = createEffects(name, empty ? undefined : head, here, scope);
    const own = branchRows(name, effects, 'exact');
    const starts = command.open && !empty ? listedRows(command, scope) : rows([]);
    return rows([...own, ...starts.candidates], starts.more);
  }
  const own =
    head && (options.detach || here.options.force) ? rowsFor(head, startEffects(head, here, scope), 'exact') : [];
  const listed = listedRows(command, scope);
  const create = branchRows('', [{ kind: 'newBranch', start: head, options: moveOptions(options) }], 'offer');
  return rows([...own, ...listed.candidates, ...create], listed.more);
}

/** Branches that a remote was found to have, but this clone does not fetch. */
export function serverRows(
  isWanted: (each: ServerBranch) => boolean,
  match: Match,
  command: Command,
  scope: Scope,
): Candidate[] {
  if (newBranchName(command.options) !== undefined || command.options.detach) return [];
  return scope.onServer.filter(isWanted).map(({ remote, branch }) => ({
    match,
    group: 'remote',
    label: `${remote}/${branch}`,
    effect: { kind: 'fetchBranch', remote, branch, options: moveOptions(command.options) },
  }));
}

const MOST_TRACKERS = 3;

/** The second choices for a remote branch: local branches of other names that track it. */
function trackerRows(start: Start, command: Command, scope: Scope): Candidate[] {
  if (start.kind !== 'remote') return [];
  const options = moveOptions(command.options);
  const trackers = remoteBranchesAt(start, scope.config).flatMap((branch) => trackersOf(branch, scope));
  const effects = trackers.slice(0, MOST_TRACKERS).map((branch): Effect => ({ kind: 'reuse', branch, start, options }));
  return rowsFor(start, effects, 'offer');
}

/** The exact readings of one word as a place to go, and why it is none. */
export async function moveMeanings(word: string, command: Command, scope: Scope): Promise<Candidate[]> {
  const { options } = command;
  const { commits, problems, alternatives } = await readRevision(word, scope);
  const derived = options.track !== undefined && newBranchName(options) === undefined ? derivedName(word) : undefined;
  const named = commits.flatMap((start) => {
    const canDerive = derived !== undefined && holderOf(derived, scope) === undefined;
    const asGit = canDerive
      ? createEffects(derived, start, command, { ...scope, naming: { ...scope.naming, pattern: '' } })
      : [];
    const usual = asGit.length && start.kind !== 'remote' ? [] : startEffects(start, command, scope);
    return rowsFor(start, [...asGit, ...usual], 'exact');
  });
  const mayGuess = (options.guess ?? scope.config.guess) && options.track !== false && !scope.local.has(word);
  const guessed = guessRemoteBranches(word, scope)
    .filter(() => newBranchName(options) === undefined || !scope.local.has(word))
    .filter((branch) => !goesToBranch(command) || localCopyOf(branch, scope) !== word)
    .flatMap((branch) => rowsFor(branch.start, guessEffects(branch, command, scope), mayGuess ? 'exact' : 'name'));
  const isNamed = ({ remote, branch }: ServerBranch): boolean => word === branch || word === `${remote}/${branch}`;
  return [
    ...named,
    ...guessed,
    ...(goesToBranch(command) ? commits.flatMap((start) => trackerRows(start, command, scope)) : []),
    ...(named.length || guessed.length ? [] : serverRows(isNamed, 'exact', command, scope)),
    ...(commits.length ? [] : problems.map((problem) => explain(problem))),
    ...alternatives.flatMap((start) => rowsFor(start, startEffects(start, command, scope), 'offer')),
  ];
}

export function nearMoveRows(word: string, command: Command, scope: Scope, reach: Reach): Rows {
  return matchRows(nearRefs(word, scope, goesToBranch(command), reach), command, scope);
}

/** Offers to ask the remotes for a name that no ref has. */
export function fetchRows(word: string, scope: Scope): Candidate[] {
  const { remotes } = scope.config;
  if (!remotes.length || !isLegalName(word)) return [];
  const short = word.replace(/^(refs\/)?(remotes|heads)\//, '');
  const bare = remotes
    .filter(({ name }) => short.startsWith(`${name}/`))
    .map(({ name }) => short.slice(name.length + 1));
  return branchRows(word, [{ kind: 'fetch', names: [short, ...bare] }], 'offer');
}

/** Offers free text as a new branch's name, or says why it cannot be one. */
export function createRows({ text, command }: NewName, scope: Scope): Candidate[] {
  const name = proposeName(text, scope.naming);
  const untracked = { ...command, options: { ...command.options, track: undefined } };
  return branchRows(name, createEffects(name, headStart(scope), untracked, scope), 'offer');
}
