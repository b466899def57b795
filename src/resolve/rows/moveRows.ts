import type { Start } from '../action';
import { checkNewName, holderOf, isLegalName, proposeName } from '../refs/branchName';
import { type Candidate, type Effect, type Rows, explain, rows } from '../candidate';
import type { Scene } from '../catalog';
import { createEffects, derivedName, guessEffects, moveOptions, newBranchName, startEffects } from './moveEffects';
import { type RefMatches, listRefs, nearRefs } from '../refs/nearRefs';
import { headStart } from '../refs/refs';
import { guessRemoteBranches } from '../refs/remoteBranch';
import type { Command } from '../request';
import { readRevision } from '../refs/revision';
import { quote } from '../parse/words';

/** Holds a revision's syntax: nobody meant it for a new branch's name. */
const ONLY_A_REVISION = /^:\/|^\S*(?:[~^]|@\{|\.\.\.)/;

function rowsFor(start: Start, effects: readonly Effect[], match: Candidate['match']): Candidate[] {
  return effects.map((effect) => ({ match, group: start.kind, label: start.name, effect }));
}

function branchRows(branch: string, effects: readonly Effect[], match: Candidate['match']): Candidate[] {
  return effects.map((effect) => ({ match, group: 'other', label: branch, effect }));
}

function matchRows({ matches, more }: RefMatches, command: Command, scene: Scene): Rows {
  const candidates = matches.flatMap(({ start, match }) =>
    rowsFor(start, startEffects(start, command, scene), match)
      .filter(({ effect }) => effect.kind !== 'explain')
      .map((row) => ({ ...row, completion: `${command.lead}${quote(start.name)} ` })),
  );
  return rows(candidates, more);
}

/** A command with no name in it: it may mean something by itself, and any ref can complete it. */
export function rowsWithoutName(command: Command, scene: Scene): Rows {
  const { options } = command;
  const head = headStart(scene);
  // With no start point `git switch` leaves the files alone, even when it is forced.
  const leavesFiles = command.verb === 'switch' && options.orphan === undefined;
  const here = leavesFiles ? { ...command, options: { ...options, force: undefined } } : command;
  const name = newBranchName(options);
  if (name !== undefined) {
    const empty = command.verb === 'switch' && options.orphan !== undefined;
    const effects = createEffects(name, empty ? undefined : head, here, scene);
    const own = branchRows(name, effects, 'exact');
    if (effects[0]?.kind === 'explain' && scene.local.has(name)) {
      const existing: Effect = { kind: 'switch', branch: name, options: moveOptions(options) };
      return rows([...own, { match: 'offer', group: 'branch', label: name, effect: existing }]);
    }
    const starts = command.open && !empty ? matchRows(listRefs(scene), command, scene) : rows([]);
    return rows([...own, ...starts.candidates], starts.more);
  }
  const own =
    head && (options.detach || here.options.force) ? rowsFor(head, startEffects(head, here, scene), 'exact') : [];
  const listed = matchRows(listRefs(scene), command, scene);
  const create = branchRows('', [{ kind: 'newBranch', start: head, options: moveOptions(options) }], 'offer');
  return rows([...own, ...listed.candidates, ...create], listed.more);
}

export function serverRows(word: string, command: Command, scene: Scene, only?: string): Candidate[] {
  if (newBranchName(command.options) !== undefined || command.options.detach) return [];
  return scene.onServer
    .filter(({ remote, branch }) => (word === branch || word === `${remote}/${branch}`) && (only ?? remote) === remote)
    .map(({ remote, branch }) => ({
      match: 'exact',
      group: 'remote',
      label: `${remote}/${branch}`,
      effect: { kind: 'fetchBranch', remote, branch, options: moveOptions(command.options) },
    }));
}

/** The exact readings of one word as a place to go, and why it is none. */
export async function moveMeanings(word: string, command: Command, scene: Scene): Promise<Candidate[]> {
  const { options } = command;
  const { commits, problems, alternatives } = await readRevision(word, scene);
  const derived = options.track !== undefined && newBranchName(options) === undefined ? derivedName(word) : undefined;
  const named = commits.flatMap((start) => {
    const canDerive = derived !== undefined && holderOf(derived, scene.local) === undefined;
    const asGit = canDerive
      ? createEffects(derived, start, command, { ...scene, naming: { ...scene.naming, pattern: '' } })
      : [];
    const usual = asGit.length && start.kind !== 'remote' ? [] : startEffects(start, command, scene);
    return rowsFor(start, [...asGit, ...usual], 'exact');
  });
  const mayGuess = (options.guess ?? scene.config.guess) && options.track !== false && !scene.local.has(word);
  const guessed = guessRemoteBranches(word, scene).flatMap((branch) =>
    rowsFor(branch.start, guessEffects(branch, command, scene), mayGuess ? 'exact' : 'spelling'),
  );
  return [
    ...named,
    ...guessed,
    ...(named.length || guessed.length ? [] : serverRows(word, command, scene)),
    ...(commits.length ? [] : problems.map(explain)),
    ...alternatives.flatMap((start) => rowsFor(start, startEffects(start, command, scene), 'offer')),
  ];
}

export function nearMoveRows(word: string, command: Command, scene: Scene): Rows {
  return matchRows(nearRefs(word, scene), command, scene);
}

/** Offers to ask the remotes for a name that no ref has. */
export function fetchRows(word: string, scene: Scene): Candidate[] {
  const { remotes } = scene.config;
  if (!remotes.length || !isLegalName(word)) return [];
  const short = word.replace(/^(refs\/)?(remotes|heads)\//, '');
  const bare = remotes
    .filter(({ name }) => short.startsWith(`${name}/`))
    .map(({ name }) => short.slice(name.length + 1));
  return branchRows(word, [{ kind: 'fetch', names: [short, ...bare] }], 'offer');
}

/** Offers free text as a new branch's name, or says why it cannot be one. */
export function createRows(text: string, command: Command, scene: Scene): Candidate[] {
  if (newBranchName(command.options) !== undefined || command.options.detach || ONLY_A_REVISION.test(text)) {
    return [explain({ kind: 'noSuchRevision', name: text })];
  }
  const name = proposeName(text, scene.naming);
  const problem = checkNewName(name, scene.local, scene.naming.pattern);
  if (problem) return [explain(problem)];
  const untracked = { ...command, options: { ...command.options, track: undefined } };
  return branchRows(name, createEffects(name, headStart(scene), untracked, scene), 'offer');
}
