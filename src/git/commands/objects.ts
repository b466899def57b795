// Reads and writes objects. What may be large is streamed to or from a file.
import { createHash, randomBytes } from 'node:crypto';
import { type PathLike, createReadStream } from 'node:fs';
import { type FileHandle, mkdir, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { type Git, offline } from '../git';
import { encodeName, quotePath } from '../records';

/** The contents of objects, in the order asked for. Undefined where there is no such object. */
export async function readObjects(
  git: Git,
  revs: readonly string[],
): Promise<({ oid: string; content: Buffer } | undefined)[]> {
  if (!revs.length) return [];
  const { bytes } = await git.run(['cat-file', '--batch'], { input: encodeName(`${revs.join('\n')}\n`) });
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

/** The size of each object that is here. Nothing is downloaded, and if git fails at that, none counts as here. */
export function readLocalSizes(git: Git, oids: readonly string[]): Promise<Map<string, number>> {
  return readSizes(offline(git), oids).catch(() => new Map<string, number>());
}

export async function readBlob(git: Git, oid: string): Promise<Buffer> {
  return (await git.run(['cat-file', 'blob', oid])).bytes;
}

/** Streams blobs, unfiltered, into the files that `create` opens. Each is flushed and closed. */
export async function copyBlobs(
  git: Git,
  oids: readonly string[],
  create: (at: number) => Promise<FileHandle>,
): Promise<void> {
  if (!oids.length) return;
  const consume = async (stdout: AsyncIterable<Buffer>): Promise<void> => {
    let [at, header, remaining] = [0, '', 0];
    let file: FileHandle | undefined;
    try {
      for await (let chunk of stdout) {
        while (chunk.length) {
          if (file) {
            // A line break follows the content.
            const used = Math.min(remaining, chunk.length);
            await file.writeFile(chunk.subarray(0, Math.min(used, remaining - 1)));
            [chunk, remaining] = [chunk.subarray(used), remaining - used];
            if (remaining > 0) continue;
            await file.sync();
            await file.close();
            file = undefined;
            continue;
          }
          const end = chunk.indexOf('\n') + 1 || chunk.length;
          [header, chunk] = [header + chunk.toString('latin1', 0, end), chunk.subarray(end)];
          if (!header.endsWith('\n')) continue;
          if (!/^\d+\n$/.test(header)) throw new Error(`git cat-file: ${header}`);
          [remaining, header, file] = [Number(header) + 1, '', await create(at++)];
        }
      }
    } finally {
      await file?.close();
    }
  };
  await git.run(['cat-file', '--batch=%(objectsize)'], { input: `${oids.join('\n')}\n`, consume });
}

/** Streams a pack of everything that `tips` reach and `bases` do not. */
export async function packCommits(
  git: Git,
  tips: readonly string[],
  bases: readonly string[],
  file: FileHandle,
): Promise<void> {
  const input = `${[...tips, ...bases.map((base) => `^${base}`)].join('\n')}\n`;
  const args = ['pack-objects', '--revs', '--stdout', '--quiet', '--window=0', '--compression=1'];
  await git.run(args, { input, consume: (stdout) => writeFile(file, stdout) });
}

/** Adds a pack to the repository's own. Git passes over it until its index is written. */
export async function addPack(git: Git, pack: string): Promise<void> {
  const folder = resolve(git.root, (await git.run(['rev-parse', '--git-path', 'objects/pack'])).text);
  const added = join(folder, `pack-${randomBytes(git.emptyTree.length / 2).toString('hex')}.pack`);
  await mkdir(folder, { recursive: true });
  try {
    // Unlike a plain copy, this gets the permissions that other users of the repository need.
    await writeFile(added, createReadStream(pack), { flag: 'wx', flush: true });
    await git.run(['index-pack', added]);
  } catch (error) {
    await rm(added, { force: true });
    throw error;
  }
}

/** Stores files as blobs, without loading the index. `raw` leaves filters and line endings out. */
export async function storeFiles(git: Git, paths: readonly string[], raw = false): Promise<string[]> {
  if (!paths.length) return [];
  const input = encodeName(`${paths.map(quotePath).join('\n')}\n`);
  const args = ['-c', 'core.safecrlf=false', 'hash-object', '-w', ...(raw ? ['--no-filters'] : []), '--stdin-paths'];
  return (await git.run(args, { input, startsPrograms: true })).lines;
}

/** Whether a file of this size holds the blob's very bytes. */
export async function isBlob(file: PathLike, size: number, oid: string): Promise<boolean> {
  const hash = createHash(oid.length === 40 ? 'sha1' : 'sha256').update(`blob ${size}\0`);
  try {
    for await (const chunk of createReadStream(file)) hash.update(chunk as Buffer);
    return hash.digest('hex') === oid;
  } catch {
    return false;
  }
}
