// Tells from a repository's state why a checkout failed, where the box has a way on.
import { posix } from 'node:path';
import { findInTheWay } from '../../checkout/workTree/inTheWay';
import { diffTrees } from '../../git/commands/diff';
import { commitAt } from '../../git/commands/head';
import { readOperation } from '../../git/commands/operation';
import type { Git } from '../../git/git';
import type { Restore } from '../../resolve/action';
import type { Candidate } from '../../resolve/candidate';
import type { Scope } from '../../resolve/catalog';
import { parse } from '../../resolve/parse/parse';
import type { Command } from '../../resolve/command';
import { resolve } from '../../resolve/resolve';
import { startOf } from '../../resolve/rows/secondActions';
import type { Diagnosis } from '../text/rescueText';

/** Whether git reads the words as the row does. The box also finds paths from the root, and a remote's branch by its bare name. */
function gitReadsAlike({ source, pathspecs }: Restore, { words, paths = [], options }: Command, scope: Scope): boolean {
  const typed = [...words, ...paths];
  const isGuessed = source?.kind === 'remote' && (options.source ?? words[0] ?? '').length < source.name.length;
  const isAsTyped = (path: string): boolean =>
    typed.some((word) => {
      const spelt = word.replaceAll('\\', '/').replace(/\/$/, '');
      return posix.join(scope.folder, spelt) === path || scope.roots.some((root) => spelt.startsWith(root));
    });
  const literals = pathspecs.flatMap((pathspec) => /^:\(literal\)(.*)$/s.exec(pathspec)?.[1] ?? []);
  return !isGuessed && literals.every(isAsTyped);
}

/** Why git did not take the one place that the text names. A hook or a lock is nothing that the box could mend. */
async function diagnoseMove(git: Git, row: Candidate, command: Command, scope: Scope): Promise<Diagnosis | undefined> {
  const { effect, label: name } = row;
  if (!('options' in effect)) return undefined;
  if (['fetchBranch', 'fetchRef', 'pullRequest'].includes(effect.kind)) return { kind: 'notFetched', name };
  const branch = 'branch' in effect ? effect.branch : undefined;
  if (branch !== undefined && branch === scope.head.branch) return undefined;
  if (branch !== undefined && scope.worktrees.has(branch)) return { kind: 'worktree', name: branch };

  const start = startOf(row);
  const commit = start && (await commitAt(git, start.rev));
  if (commit && !effect.options.force) {
    const changes = await diffTrees(git, scope.head.oid, commit);
    const { edited } = await findInTheWay(git, { from: scope.head.oid, changes });
    if (edited.length) return { kind: 'edits', name, files: edited };
  }
  if (command.verb === 'switch' && (await readOperation(git))) return { kind: 'operation', name };
  const { detach, track, create, forceCreate, orphan } = command.options;
  const [word] = command.words;
  const wantsBranch = command.verb === 'switch' && !detach && !track && (create ?? forceCreate ?? orphan) === undefined;
  if (wantsBranch && row.group !== 'branch' && word !== branch) return { kind: 'noBranch', name };
  const isTaken = effect.kind === 'nameTaken' || (effect.kind === 'reuse' && Boolean(track));
  return isTaken ? { kind: 'nameTaken', name: effect.branch } : undefined;
}

/** It names the row that the box will lead with. */
function diagnoseMiss(row: Candidate | undefined, command: Command, scope: Scope): Diagnosis | undefined {
  const { create, source } = command.options;
  // It worked, and a later command on the line failed.
  if (create !== undefined && create === scope.head.branch) return undefined;
  if (create !== undefined && scope.local.has(create)) return { kind: 'exists', name: create };
  if (!row || row.effect.kind === 'explain') return undefined;
  if (row.effect.kind === 'fetch') return { kind: 'notFetched', name: source ?? command.words[0] ?? '' };
  return { kind: row.match === 'deletedBranch' || row.match === 'deletedFile' ? 'deleted' : 'near', name: row.label };
}

/** Undefined where there is nothing to add to what git said. `scope.folder` is where git ran. */
export async function diagnose(git: Git, text: string, scope: Scope): Promise<Diagnosis | undefined> {
  const command = parse(text);
  if (command.kind !== 'command') return undefined;
  const { words, paths = [], options } = command;
  if (!words.length && !paths.length && options.create === undefined) return undefined;
  const { meanings, likeliest, certain } = await resolve(text, scope);
  const [first] = meanings;
  if (!first) return diagnoseMiss(likeliest, command, scope);
  if (first.effect.kind === 'restore') {
    const gitHadIt = meanings.some(({ effect }) => effect.kind === 'restore' && gitReadsAlike(effect, command, scope));
    return gitHadIt ? undefined : { kind: 'files', name: first.label };
  }
  // Git too takes a local branch, a tag or a whole commit before anything else of the name.
  const isSettled = first.group !== 'remote' && meanings.filter(({ group }) => group === 'commit').length < 2;
  const taken = certain ?? (isSettled ? first : undefined);
  if (taken) return diagnoseMove(git, taken, command, scope);
  // A remote branch by its full name has a row for each branch that tracks it.
  if (meanings.every(({ label }) => label === words[0])) return diagnoseMove(git, first, command, scope);
  return { kind: 'meanings', name: words[0] ?? text, count: meanings.length };
}
