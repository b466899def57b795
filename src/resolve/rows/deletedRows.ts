// The rows for what is gone: branches that the reflog remembers, and files that history does.
import { type Candidate, type Effect, type Rows, rows } from '../candidate';
import type { DeletedPath, Scope } from '../catalog';
import { limitOf } from '../page';
import { holderOf } from '../refs/branchName';
import { firstPassing } from '../refs/refOrder';
import { commitStart } from '../refs/refs';
import { type Command, moveOptions, newBranchName } from '../command';
import { fold } from '../search/nameList';
import { matchClasses } from '../search/refMatch';
import { search } from '../search/search';
import { endsInName, fromRoot, literalPath } from './paths';
import { restoreEffect, restoreRow } from './restoreRows';

const MOST_DELETED = 5;

/** A row makes a deleted branch again at its last tip. */
export function deletedBranchRows(text: string, command: Command, scope: Scope): Rows {
  const list = scope.deleted?.branches;
  if (!list || newBranchName(command.options) !== undefined || command.options.detach) return rows([]);
  const limit = limitOf(scope, MOST_DELETED);
  const isFree = (index: number): boolean => holderOf(list.at(index)!, scope) === undefined;
  const found = new Set(
    matchClasses(text, []).flatMap(({ isNeeded, testFor }) => {
      // `spkie` does not offer the deleted `spike`: typos only find branches that exist.
      const test = isNeeded ? undefined : testFor?.(list);
      return test
        ? firstPassing(list, { ...test, holds: (index) => test.holds(index) && isFree(index) }, limit + 1, scope)
        : [];
    }),
  );
  const options = moveOptions(command.options);
  const candidates = [...found].slice(0, limit).map((index): Candidate => {
    const branch = list.at(index)!;
    const effect: Effect = { kind: 'create', branch, start: commitStart(list.idAt(index)), options };
    return { match: 'deletedBranch', group: 'branch', label: branch, effect, isPartial: fold(branch) !== fold(text) };
  });
  return rows(candidates, found.size > limit);
}

function findNamedPath(word: string, scope: Scope): DeletedPath | undefined {
  const { files, findPath } = scope.deleted ?? {};
  for (const base of new Set([scope.folder, ''])) {
    const path = fromRoot(word.replaceAll('\\', '/'), base, scope);
    if (!path || scope.files.has(path) || scope.files.firstUnder(path) !== undefined) continue;
    const oid = files?.commits.get(path);
    const found = oid ? ({ path, kind: 'file', oid } as const) : findPath?.(path);
    if (found) return found;
  }
  return undefined;
}

/** A row restores a deleted file from the last commit that had it. */
export function deletedFileRows(word: string, command: Command, scope: Scope, mayBePath = true): Rows {
  const files = scope.deleted?.files;
  if (!files || word === '' || word.includes('\0')) return rows([]);
  const limit = limitOf(scope, MOST_DELETED);
  const named = mayBePath || word.includes('.') ? findNamedPath(word, scope) : undefined;
  const like = search(files.names, word.replaceAll('\\', '/'), limit + 1)
    .filter((name) => name !== named?.path)
    .map((name): DeletedPath => ({ path: name, kind: 'file', oid: files.commits.get(name)! }));
  const found = named ? [named, ...like] : like;
  const candidates = found.slice(0, limit).map(({ path, kind, oid }) => {
    const paths = [literalPath(path, kind)];
    const effect = { ...restoreEffect(commitStart(oid), paths, command), overlay: true };
    return { ...restoreRow(paths, effect, 'deletedFile'), isPartial: !endsInName(word, path) };
  });
  return rows(candidates, found.length > limit);
}
