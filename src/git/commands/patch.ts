// Splits diffs into hunks, and reverts chosen ones.
import type { Git } from '../git';
import { literal } from './entries';
import { runOnPaths } from './pathspecs';

/** A part of a file's diff that can be restored alone. Its texts are bytes, read as Latin-1. */
export interface Hunk {
  readonly path: string;
  /** `mode` and `file` have no lines to choose among. */
  readonly kind: 'lines' | 'mode' | 'file';
  readonly header: string;
  readonly body: string;
}

const RANGE = /^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/;
const MODE_CHANGE = /^old mode \d+\nnew mode \d+\n/m;

/** As `git checkout -p` splits a hunk: at every unchanged line, which the parts on both sides keep as context. */
function split(body: string): string[] {
  const [, from, , to] = RANGE.exec(body)!;
  // Runs of unchanged and of changed lines take turns, and the first and the last are unchanged, though perhaps empty.
  const runs = body.slice(body.indexOf('\n') + 1).split(/((?<=^|\n)(?:[+-][^\n]*\n(?:\\[^\n]*\n)?)+)/);
  if (runs.length <= 3) return [body];
  const countLines = (text: string, sign: string): number =>
    text.split('\n').filter((line) => line[0] === ' ' || line[0] === sign).length;
  const parts: string[] = [];
  let [before, after] = [Number(from), Number(to)];
  for (let at = 1; at < runs.length; at += 2) {
    const [start, text] = [runs[at - 1]! + runs[at]!, runs.slice(at - 1, at + 2).join('')];
    parts.push(`@@ -${before},${countLines(text, '-')} +${after},${countLines(text, '+')} @@\n${text}`);
    before += countLines(start, '-');
    after += countLines(start, '+');
  }
  return parts;
}

/** From `tree`, or the index, to the work tree; or with `cached`, from `tree` to the index. */
export async function readHunks(git: Git, path: string, tree: string | undefined, cached: boolean): Promise<Hunk[]> {
  const command = tree ? ['diff-index', ...(cached ? ['--cached'] : []), tree] : ['diff-files'];
  // A folder of the same name on the other side has hunks of its own.
  const pathspecs = [literal(path), `:(exclude,literal)${path}/`];
  const { bytes } = await runOnPaths(
    git,
    ['-c', 'diff.suppressBlankEmpty=false', ...command, '--patch', '--binary', '--no-renames'],
    pathspecs,
  );
  const diff = bytes.toString('latin1');
  const [head = '', ...bodies] = diff.split(/(?<=\n)(?=@@ -)/);
  if (diff === '') return [];
  if (!bodies.length || /\n(new|deleted) file mode /.test(head))
    return [{ path, kind: 'file', header: diff, body: '' }];
  const mode = MODE_CHANGE.exec(head)?.[0];
  const header = head.replace(MODE_CHANGE, '');
  const modeHunks: Hunk[] = mode
    ? [{ path, kind: 'mode', header: head.slice(0, head.indexOf('\n') + 1) + mode, body: '' }]
    : [];
  return [...modeHunks, ...bodies.flatMap(split).map((body): Hunk => ({ path, kind: 'lines', header, body }))];
}

/** Where a hunk starts in the file as it is now, and the lines it would take out and put back. */
export function summariseHunk({ body }: Hunk): { line: number; added: string[]; removed: string[] } {
  const lines = Buffer.from(body, 'latin1').toString().split('\n').slice(1);
  const marked = (sign: string): string[] => lines.filter((line) => line.startsWith(sign)).map((line) => line.slice(1));
  const context = Math.max(
    0,
    lines.findIndex((line) => /^[+-]/.test(line)),
  );
  return { line: Number(RANGE.exec(body)?.[3] ?? 1) + context, added: marked('+'), removed: marked('-') };
}

/** Renumbers for the hunks left out; in repetitive text git would otherwise settle on the wrong lines. */
function joinHunks(hunks: readonly Hunk[]): Buffer {
  let shift = 0;
  const parts = hunks.map((hunk, index) => {
    const opensFile = hunk.header !== hunks[index - 1]?.header;
    if (opensFile) shift = 0;
    const body = hunk.body.replace(RANGE, (range, _from, before: string = '1', start: string, after: string = '1') => {
      const renumbered = `@@ -${Number(start) + shift},${before} +${start},${after} @@`;
      shift += Number(before) - Number(after);
      return before === '0' || after === '0' ? range : renumbered;
    });
    return (opensFile ? hunk.header : '') + body;
  });
  return Buffer.from(parts.join(''), 'latin1');
}

const REVERT = ['apply', '--reverse', '--whitespace=nowarn', '--allow-overlap'];

export async function revertHunks(git: Git, hunks: readonly Hunk[], where: 'index' | 'worktree'): Promise<void> {
  await git.run([...REVERT, ...(where === 'index' ? ['--cached'] : [])], { input: joinHunks(hunks) });
}

async function indexHolds(git: Git, hunks: readonly Hunk[]): Promise<boolean> {
  return (await git.run([...REVERT, '--cached', '--check'], { input: joinHunks(hunks), expect: [0, 1] })).code === 0;
}

/** The hunks that can be taken out of the index too. As in git, a file's hunks all can or none can. */
export async function filterStaged(git: Git, hunks: readonly Hunk[]): Promise<readonly Hunk[]> {
  if (await indexHolds(git, hunks)) return hunks;
  const staged: Hunk[] = [];
  for (const path of new Set(hunks.map((hunk) => hunk.path))) {
    const own = hunks.filter((hunk) => hunk.path === path);
    if (own.length < hunks.length && (await indexHolds(git, own))) staged.push(...own);
  }
  return staged;
}
