// Reads the date, author and subject of the commits that refs lead to.
import type { Tip } from '../../resolve/search/refList';
import type { Git } from '../git';
import { joinLines, visitRecords } from '../records';

/** Some tools put a whole message on the first line. */
export const LONGEST_SUBJECT = 200;
const HEADER = 'commit ';

/** The object that each expression leads to. They go in on standard input, where none can be taken for an option. */
export async function readObjectIds(git: Git, revs: readonly string[]): Promise<(string | undefined)[]> {
  if (!revs.length) return [];
  const input = joinLines(revs);
  const { lines } = await git.run(['cat-file', '--batch-check=%(objectname)'], { input, expect: [0, 128] });
  return revs.map((_, at) => /^[0-9a-f]{40,64}$/.exec(lines[at] ?? '')?.[0]);
}

/** By object id. A tag object gives its commit; an object that is missing, or leads to no commit, is left out. */
export async function readTips(git: Git, ids: readonly string[]): Promise<Map<string, Tip>> {
  const tips = new Map<string, Tip>();
  if (!ids.length) return tips;
  const args = [
    'rev-list',
    '--no-walk=unsorted',
    '--ignore-missing',
    '--encoding=UTF-8',
    '--format=%ct%x00%an%x00%s',
    '--stdin',
  ];
  let oid = '';
  // Into a pipe, git would otherwise write each commit by itself.
  const env = { GIT_FLUSH: '0' };
  // A damaged object costs rows their details, not the box its names.
  await visitRecords(await git.run(args, { input: joinLines(ids), env, expect: [0, 128] }), '\n', (line) => {
    if (line.startsWith(HEADER)) {
      oid = line.slice(HEADER.length);
    } else {
      const [time, author = '', subject = ''] = line.split('\0');
      tips.set(oid, { oid, time: Number(time) || 0, author, subject: subject.slice(0, LONGEST_SUBJECT) });
    }
  });
  const tags = ids.filter((id) => !tips.has(id));
  (
    await readObjectIds(
      git,
      tags.map((id) => `${id}^{commit}`),
    )
  ).forEach((commit, at) => {
    const tip = tips.get(commit ?? '');
    if (tip) tips.set(tags[at]!, tip);
  });
  return tips;
}
