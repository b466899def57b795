// Looks for what is gone: branches in HEAD's reflog, and files in its history.
import type { Deleted, DeletedPath } from '../../resolve/catalog';
import { NameList } from '../../resolve/search/nameList';
import { RefList } from '../../resolve/search/refList';
import { readCheckout, readReflog } from '../commands/reflog';
import type { Git } from '../git';
import { visitRecords } from '../records';
import { readObjectIds, readTips } from './tips';

const MOST_REFLOG_ENTRIES = 10_000;
/** Within these bounds a deleted file is found by part of its name, and beyond them only by its whole path. */
const MOST_COMMITS = 2000;
const MOST_FILES = 5000;
const OBJECT_ID = /^[0-9a-f]{40,64}$/;

export type DeletedFiles = NonNullable<Deleted['files']>;

/** Deleting a branch deletes its own reflog, so its last known tip is where HEAD was just before it last left it. */
export async function readDeletedBranches(git: Git, local: NameList): Promise<RefList> {
  const before = new Map<string, string>();
  for (const { at, message } of await readReflog(git, [`-${MOST_REFLOG_ENTRIES}`, 'HEAD'])) {
    const name = readCheckout(message)?.from;
    if (name && !before.has(name) && !OBJECT_ID.test(name) && !local.has(name)) before.set(name, `HEAD@{${at + 1}}`);
  }
  // Not peeled: git would read `HEAD@{1}^{commit}` as a date where that commit is missing.
  const ids = await readObjectIds(git, [...before.values()]);
  const tips = await readTips(
    git,
    ids.filter((id) => id !== undefined),
  );
  const found = new Map(
    [...before.keys()].flatMap((name, at) => {
      const tip = tips.get(ids[at] ?? '');
      return tip ? [[name, tip] as const] : [];
    }),
  );
  return RefList.of(found.keys(), found);
}

const DELETIONS = ['-z', '--raw', '--no-renames', '--diff-filter=D'];

/** The last commit that had each file which the latest commits deleted. */
export async function readDeletions(git: Git, head: string): Promise<Map<string, string>> {
  const history = await git.run(['rev-list', '--no-merges', '--parents', `--max-count=${MOST_COMMITS}`, head, '--'], {
    expect: 'any',
  });
  const parents = new Map(history.lines.map((line) => line.split(' ') as [string, string | undefined]));
  const output = await git.run(['diff-tree', '--stdin', '-r', ...DELETIONS], { input: history.bytes, expect: 'any' });
  const commits = new Map<string, string>();
  let parent: string | undefined;
  let isPath = false;
  await visitRecords(output, '\0', (record) => {
    if (isPath && parent && commits.size < MOST_FILES && !commits.has(record)) commits.set(record, parent);
    if (!isPath && OBJECT_ID.test(record)) parent = parents.get(record);
    isPath = !isPath && record.startsWith(':');
  });
  return commits;
}

/** The deleted files that have not come back, and the deletions that are only staged. */
export async function readDeletedFiles(
  git: Git,
  head: string,
  deletions: ReadonlyMap<string, string>,
  files: NameList,
): Promise<DeletedFiles> {
  const staged = await git.run(
    ['diff-index', '--cached', '-z', '--name-only', '--no-renames', '--diff-filter=D', head, '--'],
    { expect: 'any' },
  );
  const commits = new Map<string, string>();
  await visitRecords(staged, '\0', (path) => commits.size < MOST_FILES && commits.set(path, head));
  for (const [path, oid] of deletions) if (!commits.has(path) && !files.has(path)) commits.set(path, oid);
  return { names: NameList.of(commits.keys()), commits };
}

/** Searches all of HEAD's history for a path that the index lacks. */
export async function findDeletedPath(
  git: Git,
  head: string,
  path: string,
  signal: AbortSignal,
): Promise<DeletedPath | undefined> {
  if (/[\r\n]/.test(path)) return undefined;
  const args = ['rev-list', '--max-count=1', head, '--', `:(literal)${path}`];
  const { text: last } = await git.run(args, { expect: 'any', signal });
  if (!last) return undefined;
  const parents = (await git.run(['rev-parse', `${last}^@`], { expect: 'any' })).lines;
  for (const oid of [head, ...parents]) {
    // The tree's entry, since a partial clone may lack the file's content.
    const entry = await git.run(['ls-tree', '-z', oid, '--', `:(literal)${path}`], { expect: 'any' });
    if (entry.text) return { path, kind: entry.text.startsWith('040000') ? 'folder' : 'file', oid };
  }
  return undefined;
}
