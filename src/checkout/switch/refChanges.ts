// The branches and settings that a switch creates or moves.
import { readLocalBranches } from '../../git/catalog/names';
import { branchTip, moveBranch, readBranch } from '../../git/commands/branches';
import { readConfig, readLocalValues, writeLocalValues } from '../../git/commands/config';
import { commitAt, objectAt } from '../../git/commands/head';
import type { Git } from '../../git/git';
import type { Move, Start, Upstream } from '../../resolve/action';
import type { Head } from '../../resolve/catalog';
import { checkNewName } from '../../resolve/refs/branchName';
import { fold } from '../../resolve/search/nameList';
import { search } from '../../resolve/search/search';
import type { BranchChange, ConfigChange } from '../backup/format';
import { refuse } from '../outcome';

/** A move, with what was settled on the way to it. */
export interface Target {
  readonly move: Move;
  /** Config values to set along with it. */
  readonly config?: Readonly<Record<string, readonly string[]>>;
  /** The branch may lose commits without another question. */
  readonly mayReset?: boolean;
  /** All edits are left where they are, in the way or not. */
  readonly leave?: boolean;
  readonly pullFailure?: string;
}

/** A move against the repository as it is now. */
export interface RefChanges {
  readonly head: Head;
  /** The commit whose files are checked out. */
  readonly commit?: string;
  readonly branches: readonly BranchChange[];
  readonly config: readonly ConfigChange[];
}

export async function commitOf(git: Git, { rev, name }: Start): Promise<string> {
  return (await commitAt(git, rev)) ?? refuse({ kind: (await objectAt(git, rev)) ? 'notACommit' : 'gone', name });
}

async function checkNameIsFree(git: Git, name: string): Promise<void> {
  const [local, config] = await Promise.all([readLocalBranches(git), readConfig(git)]);
  const problem = checkNewName(name, local);
  if (problem) refuse(problem);
  // Branches are files, so on such a disk `Fix` would shadow `fix`.
  const twin = config.ignoreCase
    ? search(local, name, 20).hits.find((hit) => fold(hit.name) === fold(name))
    : undefined;
  if (twin) refuse({ kind: 'nameBlocked', name, holder: twin.name });
}

function upstreamConfig(branch: string, upstream: Upstream | undefined): Record<string, readonly string[]> {
  if (!upstream) return {};
  return {
    [`branch.${branch}.remote`]: [upstream.remote],
    [`branch.${branch}.merge`]: upstream.merge,
    ...(upstream.rebase && { [`branch.${branch}.rebase`]: ['true'] }),
  };
}

async function configChanges(git: Git, values: Readonly<Record<string, readonly string[]>>): Promise<ConfigChange[]> {
  const changes = await Promise.all(
    Object.entries(values).map(async ([key, after]) => ({ key, before: await readLocalValues(git, key), after })),
  );
  return changes.filter(({ before, after }) => before.join('\n') !== after.join('\n'));
}

export async function planRefChanges(git: Git, { move, config: extra = {} }: Target): Promise<RefChanges> {
  const upstream = move.kind === 'create' || move.kind === 'reset' ? upstreamConfig(move.branch, move.upstream) : {};
  const config = await configChanges(git, { ...upstream, ...extra });
  if (move.kind === 'switch') {
    const head = (await readBranch(git, move.branch)) ?? refuse({ kind: 'gone', name: move.branch });
    return { head, commit: head.oid, branches: [], config };
  }
  const commit = move.start && (await commitOf(git, move.start));
  if (move.kind === 'detach') return { head: { oid: commit }, commit, branches: [], config };

  const { branch } = move;
  const before = move.kind === 'reset' ? await branchTip(git, branch) : undefined;
  if (before === undefined) await checkNameIsFree(git, branch);
  if (move.kind === 'orphan') return { head: { branch }, commit, branches: [], config };
  return {
    head: { branch, oid: commit },
    commit,
    branches: before === commit ? [] : [{ name: branch, before, after: commit }],
    config,
  };
}

/** Comes before the switch: `git switch -c --track` can fail halfway, with the target's files staged on the old branch. */
export async function prepareBranch(git: Git, move: Move, { branches, config }: RefChanges): Promise<void> {
  const from = 'start' in move ? move.start?.name : undefined;
  for (const { name, before, after } of branches) {
    if (before === undefined)
      await moveBranch(git, name, before, after, `branch: Created from ${from}`, move.options.reflog);
  }
  for (const { key, before, after } of config) await writeLocalValues(git, key, before, after);
}
