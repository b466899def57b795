// Reads a few entries straight from the index file; see `git help format-index`. Git has no command that looks up many
// paths at once: it compares each pathspec with each entry.
import { type FileHandle, open } from 'node:fs/promises';
import { join } from 'node:path';
import type { Git } from '../git';
import { decodeName, encodeName } from '../records';
import type { IndexEntry } from './entries';

/** An entry, with what git knew of the file when it last found the two alike. */
export interface StoredEntry {
  readonly path: string;
  readonly entry: IndexEntry;
  readonly ctimeMs: number;
  readonly mtimeMs: number;
  /** These two are cut to 32 bits. */
  readonly ino: number;
  readonly size: number;
}

export interface StoredIndex {
  readonly writtenMs: number;
  readonly entries: readonly StoredEntry[];
  /** The tree that all the entries make up, if git has worked it out since they last changed. */
  readonly tree?: string;
}

/** Some paths, and everything below some folders. */
export interface Selection {
  readonly paths: ReadonlySet<string>;
  readonly folders: ReadonlySet<string>;
}

const HEADER_BYTES = 12;
const AT = { ctime: 0, mtime: 8, ino: 20, mode: 24, size: 36, oid: 40 } as const;
const FLAGS = { assumeUnchanged: 0x8000, extended: 0x4000, stage: 0x3000, nameLength: 0xfff } as const;
const MORE_FLAGS = { skipWorktree: 0x4000, intentToAdd: 0x2000 } as const;
const SLASH = 0x2f;
/** The file passes through one small buffer: getting memory for all of it takes longer than reading it. */
const WINDOW_BYTES = 1024 * 1024;
/** An entry is only begun with this much of the file in the buffer. */
const LONGEST_ENTRY = 64 * 1024;

/** Steps through the entries without making an object or a string for any. */
class Cursor {
  /** The name lies in `names` from `nameStart` to `nameEnd`. */
  private names: Buffer;
  private nameStart = 0;
  private nameEnd = 0;
  private at = 0;
  private flags = 0;
  /** Where the following entry starts. */
  end = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly oidBytes: number,
    private readonly sharesPrefixes: boolean,
  ) {
    this.names = sharesPrefixes ? Buffer.alloc(256) : bytes;
  }

  next(): void {
    const { bytes } = this;
    this.at = this.end;
    const flagsAt = this.at + AT.oid + this.oidBytes;
    this.flags = bytes.readUInt16BE(flagsAt);
    const start = flagsAt + (this.flags & FLAGS.extended ? 4 : 2);
    if (this.sharesPrefixes) return this.continueName(start);
    const length = this.flags & FLAGS.nameLength;
    this.nameStart = start;
    this.nameEnd = length < FLAGS.nameLength ? start + length : bytes.indexOf(0, start);
    if (this.nameEnd < 0) throw new RangeError('index');
    this.end = this.at + ((this.nameEnd - this.at + 8) & ~7);
  }

  /** In version 4 a name is given as how many bytes of the last one to drop, and what to add. */
  private continueName(start: number): void {
    const { bytes } = this;
    let at = start;
    let dropped = bytes[at]! & 0x7f;
    while (bytes[at++]! & 0x80) dropped = ((dropped + 1) << 7) | (bytes[at]! & 0x7f);
    this.nameEnd -= dropped;
    if (this.nameEnd < 0) throw new RangeError('index');
    for (; bytes[at]; at++) {
      if (this.nameEnd === this.names.length) this.names = Buffer.concat([this.names, this.names]);
      this.names[this.nameEnd++] = bytes[at]!;
    }
    this.end = at + 1;
  }

  /** Below zero if the name sorts before `key`. A key that ends in a slash equals every name that starts with it. */
  compare(key: Buffer): number {
    const { names, nameStart } = this;
    const length = this.nameEnd - nameStart;
    for (let at = 0; at < key.length; at++) {
      const difference = at < length ? names[nameStart + at]! - key[at]! : -1;
      if (difference) return difference;
    }
    return key[key.length - 1] === SLASH ? 0 : length - key.length;
  }

  read(): StoredEntry {
    const { bytes, at, flags } = this;
    const number = (offset: number): number => bytes.readUInt32BE(at + offset);
    const time = (offset: number): number => number(offset) * 1e3 + number(offset + 4) / 1e6;
    const oidEnd = at + AT.oid + this.oidBytes;
    const moreFlags = flags & FLAGS.extended ? bytes.readUInt16BE(oidEnd + 2) : 0;
    return {
      path: decodeName(this.names.subarray(this.nameStart, this.nameEnd)),
      entry: {
        mode: number(AT.mode).toString(8),
        oid: bytes.toString('hex', at + AT.oid, oidEnd),
        stage: (flags & FLAGS.stage) >> 12,
        ...(moreFlags & MORE_FLAGS.skipWorktree && { skipWorktree: true }),
        ...(moreFlags & MORE_FLAGS.intentToAdd && { intentToAdd: true }),
        ...(flags & FLAGS.assumeUnchanged && { assumeUnchanged: true }),
      },
      ctimeMs: time(AT.ctime),
      mtimeMs: time(AT.mtime),
      ino: number(AT.ino),
      size: number(AT.size),
    };
  }
}

/** By name. Undefined if one is named in lower case: it changes what the entries mean, as in a split or sparse index. */
function readExtensions(bytes: Buffer): Map<string, Buffer> | undefined {
  const extensions = new Map<string, Buffer>();
  let at = 0;
  while (at < bytes.length && /[A-Z]/.test(String.fromCharCode(bytes[at]!))) {
    const end = at + 8 + bytes.readUInt32BE(at + 4);
    extensions.set(bytes.toString('latin1', at, at + 4), bytes.subarray(at + 8, end));
    at = end;
  }
  return at === bytes.length ? extensions : undefined;
}

/** The root comes first: an empty name, the counts of its entries (-1 if out of date) and folders, and its id. */
function rootOf(trees: Buffer | undefined, count: number, oidBytes: number): string | undefined {
  if (!trees?.toString('latin1', 0, 32).startsWith(`\0${count} `)) return undefined;
  const start = trees.indexOf('\n') + 1;
  return trees.toString('hex', start, start + oidBytes);
}

/** Collects the selected entries. Both they and the keys are sorted, so each is passed once. */
class Selector {
  readonly entries: StoredEntry[] = [];
  private readonly keys: readonly Buffer[];
  private key = 0;

  constructor(
    { paths, folders }: Selection,
    /** How many entries are still to come. */
    public left: number,
  ) {
    const names = [...paths, ...[...folders].map((folder) => `${folder}/`)];
    this.keys = names.map(encodeName).sort((a, b) => a.compare(b));
  }

  /** Takes the entries that start before `limit`. */
  take(cursor: Cursor, limit: number): void {
    const { keys } = this;
    for (; this.left > 0 && cursor.end < limit; this.left--) {
      cursor.next();
      let order = 1;
      while (this.key < keys.length && (order = cursor.compare(keys[this.key]!)) > 0) this.key++;
      if (order === 0) this.entries.push(cursor.read());
    }
  }
}

async function readPart(file: FileHandle, buffer: Buffer, position: number, length: number): Promise<Buffer> {
  if ((await file.read(buffer, 0, length, position)).bytesRead < length) throw new RangeError('index');
  return buffer;
}

async function select(
  file: FileHandle,
  oidBytes: number,
  selection: Selection,
  most: number,
): Promise<StoredIndex | undefined> {
  const { mtimeMs: writtenMs, size } = await file.stat();
  const checksumAt = size - oidBytes;
  const window = await readPart(file, Buffer.alloc(Math.min(WINDOW_BYTES, size)), 0, HEADER_BYTES);
  const [version, count] = [window.readUInt32BE(4), window.readUInt32BE(8)];
  if (window.toString('latin1', 0, 4) !== 'DIRC' || version < 2 || version > 4) return undefined;

  const cursor = new Cursor(window, oidBytes, version === 4);
  const selector = new Selector(selection, count);
  let position = HEADER_BYTES;
  while (selector.left > 0) {
    const length = Math.min(WINDOW_BYTES, checksumAt - position);
    await readPart(file, window, position, length);
    cursor.end = 0;
    selector.take(cursor, length < WINDOW_BYTES ? length : length - LONGEST_ENTRY);
    if (cursor.end === 0 || cursor.end > length || selector.entries.length > most) return undefined;
    position += cursor.end;
  }
  const rest = checksumAt - position;
  const extensions = readExtensions(await readPart(file, Buffer.alloc(rest), position, rest));
  return extensions && { writtenMs, entries: selector.entries, tree: rootOf(extensions.get('TREE'), count, oidBytes) };
}

/** Undefined if more than `most` are selected, or the file is not one that is understood here. Git must then be asked. */
export async function readStoredIndex(git: Git, selection: Selection, most: number): Promise<StoredIndex | undefined> {
  if (process.env.GIT_INDEX_FILE !== undefined || selection.folders.size > most) return undefined;
  const file = await open(join(git.gitDir, 'index')).catch(() => undefined);
  if (!file) return undefined;
  try {
    return await select(file, git.emptyTree.length / 2, selection, most);
  } catch {
    return undefined;
  } finally {
    await file.close();
  }
}
