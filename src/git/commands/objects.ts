// Reads and writes objects.
import type { Git } from '../git';
import { encodeName } from '../records';

/** The contents of objects, in the order asked for. Undefined where there is no such object. */
export async function readObjects(
  git: Git,
  revs: readonly string[],
): Promise<({ oid: string; content: Buffer } | undefined)[]> {
  if (!revs.length) return [];
  const { bytes } = await git.run(['cat-file', '--batch'], { input: `${revs.join('\n')}\n` });
  let at = 0;
  return revs.map(() => {
    const start = bytes.indexOf('\n', at) + 1;
    const [, oid, size] = /^([0-9a-f]+) \w+ (\d+)\n$/.exec(bytes.toString('utf8', at, start)) ?? [];
    at = oid ? start + Number(size) + 1 : start;
    return oid ? { oid, content: bytes.subarray(start, at - 1) } : undefined;
  });
}

/** The size of each object that exists. */
export async function readSizes(git: Git, oids: readonly string[]): Promise<Map<string, number>> {
  if (!oids.length) return new Map();
  const { lines } = await git.run(['cat-file', '--batch-check=%(objectname) %(objectsize)'], {
    input: `${oids.join('\n')}\n`,
  });
  const sizes = lines.map((line) => line.split(' ')).map(([oid, size]) => [oid!, Number(size)] as const);
  return new Map(sizes.filter(([, size]) => !Number.isNaN(size)));
}

export async function readBlob(git: Git, oid: string): Promise<Buffer> {
  return (await git.run(['cat-file', 'blob', oid])).bytes;
}

/** Stores the bytes as they are, without filters. */
export async function writeBlob(git: Git, content: Buffer): Promise<string> {
  return (await git.run(['hash-object', '-w', '--stdin'], { input: content })).text;
}

/** A pack of everything that `tips` reach and `bases` do not. */
export async function packCommits(git: Git, tips: readonly string[], bases: readonly string[]): Promise<Buffer> {
  const input = `${[...tips, ...bases.map((base) => `^${base}`)].join('\n')}\n`;
  return (await git.run(['pack-objects', '--revs', '--stdout', '--quiet'], { input })).bytes;
}

export async function unpackCommits(git: Git, pack: Buffer): Promise<void> {
  await git.run(['unpack-objects', '-q'], { input: pack });
}

/** The ids that files on disk would get, without storing them or loading the index. Some may be left out. */
export async function hashContents(git: Git, paths: readonly string[]): Promise<Map<string, string>> {
  // It takes a path per line, and has no `-z`.
  const plain = paths.filter((path) => !/^"|[\r\n]/.test(path));
  if (!plain.length) return new Map();
  const input = encodeName(`${plain.join('\n')}\n`);
  const { lines } = await git.run(['hash-object', '--stdin-paths'], { input, expect: 'any', startsPrograms: true });
  return new Map(lines.map((oid, at) => [plain[at]!, oid]));
}
