// Has git merge trees, to see whether that would change anything. Nothing is written to the user's repository.
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Git, isGitAtLeast, withEnvironment } from '../git';
import { joinLines } from '../records';

/** Three trees: what changed from `from` to `to` is merged into `into`. */
export interface Trial {
  readonly from: string;
  readonly to: string;
  readonly into: string;
}

export type TrialResult = 'addsNothing' | 'adds' | 'conflicts' | 'unknown';

/** Git stops at a merge whose files a partial clone lacks, and is started again after it. */
const MOST_STARTS = 100;
const SETTINGS = `[core]
attributesFile =
fsync = none
[fastimport]
unpackLimit = 0
[merge]
directoryRenames = false
`;

/** An empty repository that borrows the objects. The user's merge drivers stay out: with `merge=ours`, nothing ever adds anything. */
async function borrowObjects(git: Git, folder: string): Promise<Git> {
  const settings = join(folder, 'settings');
  await writeFile(settings, SETTINGS);
  const env = { GIT_DIR: folder, GIT_CONFIG_GLOBAL: settings, GIT_CONFIG_NOSYSTEM: '1', GIT_ATTR_NOSYSTEM: '1' };
  const scratch = withEnvironment(git, env);
  const format = git.emptyTree.length > 40 ? 'sha256' : 'sha1';
  await scratch.run(['init', '--bare', `--object-format=${format}`]);
  await writeFile(join(folder, 'objects', 'info', 'alternates'), `${join(git.commonDir, 'objects')}\n`);
  return scratch;
}

/** Before 2.40 git cannot be told a merge base, so each side becomes a commit whose parent is `from`. Returns a line per trial. */
async function writeSides(scratch: Git, trials: readonly Trial[], signal?: AbortSignal): Promise<string[]> {
  const commit = (tree: string): string =>
    `commit refs/trial\nmark :1\ncommitter Trial <> 0 +0000\ndata 0\nM 040000 ${tree} ""\n\n`;
  const side = (from: string, tree: string): string => `reset refs/trial\n${commit(from)}${commit(tree)}get-mark :1\n`;
  const input = trials.map(({ from, to, into }) => side(from, into) + side(from, to)).join('');
  const { lines } = await scratch.run(['fast-import', '--quiet'], { input, expect: 'any', signal });
  return lines.length === 2 * trials.length ? trials.map((_, at) => `${lines[2 * at]} ${lines[2 * at + 1]}`) : [];
}

async function mergeAll(scratch: Git, trials: readonly Trial[], signal?: AbortSignal): Promise<TrialResult[]> {
  const sides = await writeSides(scratch, trials, signal);
  const args = ['merge-tree', '--write-tree', '--stdin', '--name-only', '--no-messages'];
  const results: TrialResult[] = [];
  for (let starts = 0; results.length < sides.length && starts < MOST_STARTS; starts++) {
    const input = joinLines(sides.slice(results.length));
    const { text } = await scratch.run(args, { input, expect: 'any', signal });
    for (const merge of text.split('\0\0').slice(0, -1)) {
      const [isClean, tree] = merge.split('\0');
      results.push(isClean !== '1' ? 'conflicts' : tree === trials[results.length]!.into ? 'addsNothing' : 'adds');
    }
    if (results.length < sides.length) results.push('unknown');
  }
  return results;
}

/** Every result is `unknown` before git 2.39, which brought `merge-tree --stdin`. */
export async function tryMerges(git: Git, trials: readonly Trial[], signal?: AbortSignal): Promise<TrialResult[]> {
  let results: TrialResult[] = [];
  if (trials.length && (await isGitAtLeast(git.launcher, git.root, 39))) {
    const folder = await mkdtemp(join(tmpdir(), 'guided-checkout-'));
    try {
      results = await mergeAll(await borrowObjects(git, folder), trials, signal);
    } finally {
      await rm(folder, { recursive: true, force: true, maxRetries: 3 });
    }
  }
  return trials.map((_, at) => results[at] ?? 'unknown');
}
