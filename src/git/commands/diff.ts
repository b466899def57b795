// The differences between trees, the index and the work tree.
import { join } from 'node:path';
import type { Git } from '../git';
import { records } from '../records';
import type { Output } from '../runner';
import type { Entry } from './entries';
import { runOnPaths } from './pathspecs';

export interface EntryChange {
  readonly from?: Entry;
  readonly to?: Entry;
  readonly unmerged?: boolean;
}

export type TreeDiff = ReadonlyMap<string, EntryChange>;

const RAW = ['-z', '--no-renames', '--ignore-submodules=none'];

function parseRaw(output: Output): TreeDiff {
  const fields = records(output);
  const changes = new Map<string, EntryChange>();
  const entry = (mode = '', oid = ''): Entry | undefined => (Number(mode) ? { mode, oid } : undefined);
  for (let at = 0; at < fields.length; at += 2) {
    const [fromMode, toMode, fromOid, toOid, status] = fields[at]!.slice(1).split(' ');
    changes.set(fields[at + 1]!, {
      from: entry(fromMode, fromOid),
      to: entry(toMode, toOid),
      unmerged: status === 'U',
    });
  }
  return changes;
}

/** An undefined commit, such as an unborn branch's, is an empty tree. */
export async function diffTrees(
  git: Git,
  from: string | undefined,
  to: string | undefined,
  pathspecs: readonly string[] = [],
): Promise<TreeDiff> {
  if (from === to) return new Map();
  // Git would load the whole index, which this answer does not depend on.
  const env = { GIT_INDEX_FILE: join(git.gitDir, 'no-such-index') };
  const args = ['diff-tree', '-r', ...RAW, from ?? git.emptyTree, to ?? git.emptyTree];
  return parseRaw(await runOnPaths(git, args, pathspecs, { env }));
}

/** From a tree to the index. */
export async function diffIndex(
  git: Git,
  tree: string | undefined,
  pathspecs: readonly string[] = [],
): Promise<TreeDiff> {
  return parseRaw(await runOnPaths(git, ['diff-index', '--cached', ...RAW, tree ?? git.emptyTree], pathspecs));
}

/** How many lines the work tree's unstaged edits add and remove. */
export async function countEditedLines(
  git: Git,
  pathspecs: readonly string[],
): Promise<{ added: number; removed: number }> {
  const counts = records(await runOnPaths(git, ['diff-files', '--numstat', '-z', '--no-renames'], pathspecs)).map(
    (line) => line.split('\t', 2),
  );
  const sum = (column: number): number => counts.reduce((total, count) => total + (Number(count[column]) || 0), 0);
  return { added: sum(0), removed: sum(1) };
}
