// Reads the commits by which branches are compared with the base branches, and what each changes.
import type { Git } from '../git';
import { joinLines, visitRecords } from '../records';

export interface Commit {
  readonly oid: string;
  readonly parents: readonly string[];
  readonly tree: string;
  /** Seconds since 1970. */
  readonly time: number;
  readonly author: string;
  /** When it was first written, which a rebase keeps. */
  readonly authorTime: number;
  readonly subject: string;
  /** It is where the listed commits join the excluded ones. */
  readonly isBoundary: boolean;
}

/** Into a pipe, git would otherwise write each commit by itself. */
const UNFLUSHED = { GIT_FLUSH: '0' };

export async function listCommits(
  git: Git,
  revs: readonly string[],
  options: readonly string[],
  signal?: AbortSignal,
): Promise<Commit[]> {
  const args = ['rev-list', '--parents', '--format=%x00%T%x00%ct%x00%ae%x00%at%x00%s', ...options, '--stdin'];
  const commits: Commit[] = [];
  let header = '';
  await visitRecords(await git.run(args, { input: joinLines(revs), env: UNFLUSHED, signal }), '\n', (line) => {
    if (!line.startsWith('\0')) return void (header = line);
    const [, id = '', ...parents] = header.split(' ');
    const [, tree = '', time, author = '', authorTime, subject = ''] = line.split('\0');
    const isBoundary = id.startsWith('-');
    const oid = isBoundary ? id.slice(1) : id;
    commits.push({
      oid,
      parents,
      tree,
      time: Number(time),
      author,
      authorTime: Number(authorTime),
      subject,
      isBoundary,
    });
  });
  return commits;
}

const DIFF = ['diff-tree', '--stdin', '--always', '-r', '--no-renames', '--ignore-submodules=none'];

/** By diff, which is a commit and the one to compare it with. A partial clone gives fewer answers than it was asked for. */
async function readDiffs(
  git: Git,
  diffs: readonly string[],
  options: readonly string[],
  keysOf: (line: string) => readonly string[],
  signal?: AbortSignal,
): Promise<Map<string, Set<string>>> {
  if (!diffs.length) return new Map();
  const output = await git.run([...DIFF, ...options], {
    input: joinLines(diffs),
    env: UNFLUSHED,
    expect: 'any',
    signal,
  });
  const found: Set<string>[] = [];
  await visitRecords(output, '\n', (line) => {
    if (/^[0-9a-f]{40,64}$/.test(line)) found.push(new Set());
    else for (const key of keysOf(line)) found.at(-1)?.add(key);
  });
  if (output.code !== 0) found.pop();
  return new Map(found.map((keys, at) => [diffs[at]!, keys]));
}

/** For each file that a diff changes: its path, and its object ids before and after, which a rename or a revert shares. */
export function readFiles(git: Git, diffs: readonly string[], signal?: AbortSignal): Promise<Map<string, Set<string>>> {
  const keysOf = (line: string): string[] => {
    const [, before, after, path] = /^:\S+ \S+ (\S+) (\S+) \S+\t(.*)/.exec(line) ?? [];
    return path ? [path, before!, after!].filter((key) => !/^0{40}/.test(key)) : [];
  };
  return readDiffs(git, diffs, [], keysOf, signal);
}

/** The lines that a diff adds or removes. A commit and its revert have the same ones. */
export function readLines(git: Git, diffs: readonly string[], signal?: AbortSignal): Promise<Map<string, Set<string>>> {
  const keysOf = (line: string): string[] => (/^(?:\+(?!\+\+ )|-(?!-- ))/.test(line) ? [line.slice(1)] : []);
  return readDiffs(git, diffs, ['-U0', '--no-ext-diff', '--no-textconv'], keysOf, signal);
}
