// Reads the names of branches and files into lists.
import { NameList, NameListBuilder } from '../../resolve/search/nameList';
import { readStatus } from '../commands/status';
import type { Git } from '../git';
import { records, visitRecords } from '../records';
import type { Output } from '../runner';

async function collect(output: Output, separator: '\0' | '\n'): Promise<NameList> {
  const names = new NameListBuilder();
  await visitRecords(output, separator, (name) => names.add(name));
  return names.build();
}

function pathsOfStages(output: Output): NameList {
  return NameList.of(records(output).map((entry) => entry.slice(entry.indexOf('\t') + 1)));
}

export async function readTrackedFiles(git: Git): Promise<{ files: NameList; conflicts: NameList }> {
  const [all, unmerged] = await Promise.all([git.run(['ls-files', '-z']), git.run(['ls-files', '-z', '--unmerged'])]);
  return { files: await collect(all, '\0'), conflicts: pathsOfStages(unmerged) };
}

export async function readSettledConflicts(git: Git): Promise<NameList> {
  return pathsOfStages(await git.run(['ls-files', '-z', '--resolve-undo']));
}

/** The files that differ between `rev` and the index, or without `rev` between the index and the disk. */
export async function readChangedFiles(git: Git, rev: string | undefined): Promise<NameList> {
  const args = ['diff-index', '--cached', '-z', '--name-only', '--no-renames'];
  if (rev) return collect(await git.run([...args, rev, '--'], { expect: [0, 128] }), '\0');
  // A partial clone may lack the trees that it compares with. The other rows must still come.
  const status = await readStatus(git).catch(() => []);
  return NameList.of([...status].flatMap(([path, letters]) => (letters.endsWith('.') ? [] : path)));
}

export async function readFilesAt(git: Git, rev: string): Promise<NameList> {
  return collect(await git.run(['ls-tree', '-r', '-z', '--name-only', rev], { expect: [0, 128] }), '\0');
}
