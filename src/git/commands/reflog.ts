// Reads reflogs. Git never translates their entries.
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import type { Git } from '../git';
import { visitRecords } from '../records';

export interface ReflogEntry {
  /** `HEAD`, a local branch, or any other ref's full name. */
  readonly name: string;
  /** Its position in that ref's log, or with `--date=unix` its time. */
  readonly at: number;
  /** Where it took the ref. */
  readonly oid: string;
  readonly message: string;
}

const TAIL_BYTES = 128 * 1024;
const MOST_HEAD_ENTRIES = 500;
const ENTRY = /^(\w+) (?:refs\/heads\/)?(\S+)@\{(\d+)\} (.*)/;

/** Each ref's entries, latest first. `selection` names the refs, and may limit the entries. */
export async function readReflog(git: Git, selection: readonly string[], signal?: AbortSignal): Promise<ReflogEntry[]> {
  const args = ['log', '-g', '--no-show-signature', '--format=%H %gD %gs', ...selection, '--'];
  const entries: ReflogEntry[] = [];
  await visitRecords(await git.run(args, { expect: 'any', signal }), '\n', (line) => {
    const [, oid, name = '', at, message = ''] = ENTRY.exec(line) ?? [];
    if (oid) entries.push({ name, at: Number(at), oid, message });
  });
  return entries;
}

interface Checkout {
  readonly from: string;
  readonly to: string;
}

export function readCheckout(message: string): Checkout | undefined {
  const [, from, to = ''] = /^checkout: moving from (\S+) to (\S*)/.exec(message) ?? [];
  return from ? { from, to } : undefined;
}

/** The file is read where there is one, because `git log -g` shows nothing on an unborn branch. */
async function readHeadMessages(git: Git): Promise<string[]> {
  const file = await open(join(git.refFolders.own, 'logs', 'HEAD')).catch(() => undefined);
  if (!file) {
    const entries = await readReflog(git, [`-${MOST_HEAD_ENTRIES}`, 'HEAD']);
    if (entries.length) return entries.map(({ message }) => message);
    // An unborn branch under reftable: git still tells the last branch.
    const { text } = await git.run(['rev-parse', '--symbolic-full-name', '@{-1}', '--'], { expect: 'any' });
    return [text.replace(/^refs\/heads\/(.+)\n--$/, 'checkout: moving from $1 to ')];
  }
  try {
    const position = Math.max(0, (await file.stat()).size - TAIL_BYTES);
    const { buffer, bytesRead } = await file.read({ buffer: Buffer.alloc(TAIL_BYTES), position });
    const lines = buffer.toString('utf8', 0, bytesRead).split('\n').reverse();
    return lines.map((line) => line.slice(line.indexOf('\t') + 1));
  } finally {
    await file.close();
  }
}

/** What HEAD left and went to at each checkout, latest first. */
export async function readCheckouts(git: Git): Promise<Checkout[]> {
  return (await readHeadMessages(git)).flatMap((message) => readCheckout(message) ?? []);
}
