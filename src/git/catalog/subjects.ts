// Reads the subjects of the commits that each branch has and the default branch lacks, in one process.
import type { Git } from '../git';
import { visitRecords } from '../records';
import { LONGEST_SUBJECT } from './tips';

const MOST_COMMITS = 30_000;
/** A commit that more tips than these lead to, as those of `develop` are, counts for the nearest alone. */
const MOST_SHARING = 4;

interface OwnSubjects {
  /** By tip, newest first. A merge says nothing of the work. */
  readonly subjects: ReadonlyMap<string, readonly string[]>;
  /** The tips that the base or another tip leads to. */
  readonly reached: ReadonlySet<string>;
}

export async function readOwnSubjects(git: Git, tips: ReadonlySet<string>, base?: string): Promise<OwnSubjects> {
  const args = ['rev-list', `--max-count=${MOST_COMMITS}`, '--ignore-missing', '--parents', '--encoding=UTF-8'];
  // Children before parents. That takes the whole walk first, which without a base is all of history.
  if (base) args.push('--date-order');
  const input = [...tips, ...(base ? [`^${base}`] : []), ''].join('\n');
  // A damaged object costs the search some subjects, not the box its names.
  const output = await git.run([...args, '--format=>%s', '--stdin'], {
    input,
    env: { GIT_FLUSH: '0' },
    expect: [0, 128],
  });
  const subjects = new Map([...tips].map((tip): [string, string[]] => [tip, []]));
  const reachedBy = new Map<string, readonly string[]>();
  const reached = new Set(tips);
  let owners: readonly string[] = [];
  await visitRecords(output, '\n', (line) => {
    if (line.startsWith('>'))
      return owners.forEach((tip) => subjects.get(tip)!.push(line.slice(1, LONGEST_SUBJECT + 1)));
    const [, oid = '', ...parents] = line.split(' ');
    const reaching = [...(tips.has(oid) ? [oid] : []), ...(reachedBy.get(oid) ?? [])];
    if (!reachedBy.delete(oid)) reached.delete(oid);
    for (const parent of parents)
      reachedBy.set(parent, [...new Set([...(reachedBy.get(parent) ?? []), ...reaching])].slice(0, MOST_SHARING + 1));
    owners = parents.length > 1 ? [] : reaching.length > MOST_SHARING ? reaching.slice(0, 1) : reaching;
  });
  return { subjects, reached };
}

/** The commits that `base` has stood on, from which branches start. */
export async function readFirstParents(git: Git, base: string): Promise<Set<string>> {
  const args = ['rev-list', '--first-parent', `--max-count=${MOST_COMMITS}`, base, '--'];
  return new Set((await git.run(args, { env: { GIT_FLUSH: '0' }, expect: [0, 128] })).lines);
}
