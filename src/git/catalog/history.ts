// Reads the commits and changes by which a branch is compared with the default branch.
import { type Hash, createHash } from 'node:crypto';
import type { Git } from '../git';
import { joinLines, visitRecords } from '../records';

export interface Commit {
  readonly oid: string;
  readonly parents: readonly string[];
  /** Seconds since 1970. */
  readonly time: number;
  readonly author: string;
  readonly subject: string;
  /** It is where the listed commits join the excluded ones. */
  readonly isBoundary: boolean;
}

/** What a commit makes of each file that it changes: a mode and an object id. */
export type Files = ReadonlyMap<string, string>;

/** Into a pipe, git would otherwise write each commit by itself. */
const UNFLUSHED = { GIT_FLUSH: '0' };

/** Newest first. */
export async function listCommits(
  git: Git,
  revs: readonly string[],
  options: readonly string[],
  signal?: AbortSignal,
): Promise<Commit[]> {
  const args = ['rev-list', '--parents', '--format=%x00%ct%x00%ae%x00%s', ...options, '--stdin'];
  const commits: Commit[] = [];
  let header: string[] = [];
  await visitRecords(await git.run(args, { input: joinLines(revs), env: UNFLUSHED, signal }), '\n', (line) => {
    if (!line.startsWith('\0')) return void (header = line.split(' '));
    const [[, id = '', ...parents], [, time, author = '', subject = '']] = [header, line.split('\0')];
    const isBoundary = id.startsWith('-');
    commits.push({ oid: isBoundary ? id.slice(1) : id, parents, time: Number(time), author, subject, isBoundary });
  });
  return commits;
}

const DIFF = ['diff-tree', '--stdin', '--always', '-r', '--no-renames', '--no-abbrev', '--ignore-submodules=none'];

/** Each of `diffs` is a commit, or a commit and the one to compare it with. A partial clone may lack the later ones. */
export async function readFiles(git: Git, diffs: readonly string[], signal?: AbortSignal): Promise<Files[]> {
  if (!diffs.length) return [];
  const output = await git.run([...DIFF, '-z'], { input: joinLines(diffs), env: UNFLUSHED, expect: 'any', signal });
  const found: Map<string, string>[] = [];
  let entry: string | undefined;
  await visitRecords(output, '\0', (record) => {
    if (entry !== undefined) found.at(-1)!.set(record, entry);
    else if (!record.startsWith(':')) found.push(new Map());
    const [, mode, , oid] = entry === undefined && record.startsWith(':') ? record.split(' ') : [];
    entry = mode && `${mode} ${oid}`;
  });
  return output.code === 0 ? found : found.slice(0, -1);
}

/**
 * A hash of each file's patch, without line numbers. `git patch-id` would ignore white space before 2.39, and a commit
 * that only mends an indentation is work too.
 */
export async function readPatches(git: Git, diffs: readonly string[], signal?: AbortSignal): Promise<Set<string>[]> {
  if (!diffs.length) return [];
  const args = [...DIFF, '-p', '-U1', '--full-index', '--no-ext-diff', '--no-textconv'];
  const output = await git.run(args, { input: joinLines(diffs), env: UNFLUSHED, expect: 'any', signal });
  const found: Hash[][] = [];
  let ids = '';
  await visitRecords(output, '\n', (line) => {
    if (/^[0-9a-f]{40,64}$/.test(line)) return void found.push([]);
    if (line.startsWith('index ')) return void (ids = line);
    if (line.startsWith('diff --git ')) found.at(-1)!.push(createHash('sha1'));
    const text = line.startsWith('@@') ? '@@' : line.startsWith('Binary files ') ? ids : line;
    found.at(-1)?.at(-1)?.update(`${text}\n`);
  });
  const whole = output.code === 0 ? found : found.slice(0, -1);
  return whole.map((hashes) => new Set(hashes.map((hash) => hash.digest('base64'))));
}
