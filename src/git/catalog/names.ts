// Reads the names of refs and files into lists.
import { NameList, NameListBuilder } from '../../resolve/search/nameList';
import type { Git } from '../git';
import { records, visitRecords } from '../records';
import type { Output } from '../runner';

export interface OtherRefs {
  readonly remote: NameList;
  readonly tags: NameList;
  readonly other: NameList;
  readonly symbolic: ReadonlyMap<string, string>;
}

async function collect(output: Output, separator: '\0' | '\n'): Promise<NameList> {
  const names = new NameListBuilder();
  await visitRecords(output, separator, (name) => names.add(name));
  return names.build();
}

export async function readLocalBranches(git: Git): Promise<NameList> {
  return collect(await git.run(['for-each-ref', '--format=%(refname:lstrip=2)', 'refs/heads/']), '\n');
}

/** Names only: dates and subjects would take seven times as long. */
export async function readOtherRefs(git: Git): Promise<OtherRefs> {
  const [all, heads] = await Promise.all([
    git.run(['for-each-ref', '--format=%(refname)']),
    git.run(['for-each-ref', '--format=%(refname) %(symref)', 'refs/**/HEAD']),
  ]);
  const [remote, tags, other] = [new NameListBuilder(), new NameListBuilder(), new NameListBuilder()];
  await visitRecords(all, '\n', (ref) => {
    if (ref.startsWith('refs/remotes/')) remote.add(ref.slice('refs/remotes/'.length));
    else if (ref.startsWith('refs/tags/')) tags.add(ref.slice('refs/tags/'.length));
    else if (!ref.startsWith('refs/heads/')) other.add(ref.slice('refs/'.length));
  });
  const symbolic = heads.lines.map((line) => line.split(' ') as [string, string]).filter(([, target]) => target);
  return { remote: remote.build(), tags: tags.build(), other: other.build(), symbolic: new Map(symbolic) };
}

export async function readTrackedFiles(git: Git): Promise<{ files: NameList; conflicts: NameList }> {
  const [all, unmerged] = await Promise.all([git.run(['ls-files', '-z']), git.run(['ls-files', '-z', '--unmerged'])]);
  const conflicts = NameList.of(records(unmerged).map((entry) => entry.slice(entry.indexOf('\t') + 1)));
  return { files: await collect(all, '\0'), conflicts };
}

export async function readFilesAt(git: Git, rev: string): Promise<NameList> {
  return collect(await git.run(['ls-tree', '-r', '-z', '--name-only', rev], { expect: [0, 128] }), '\0');
}
