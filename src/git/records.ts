// Names as git prints and reads them, exact even where they are not UTF-8.
import { isUtf8 } from 'node:buffer';
import type { Output } from './runner';
import { type Pause, inTurns } from './turns';

// A path need not be UTF-8. Its high bytes then travel as lone surrogates, so that it can be written back exactly.
const RAW_BYTE = /[\udc80-\udcff]/u;
const RAW_BASE = 0xdc00;

export function decodeName(bytes: Buffer): string {
  return isUtf8(bytes)
    ? bytes.toString()
    : String.fromCharCode(...[...bytes].map((byte) => (byte < 128 ? byte : RAW_BASE + byte)));
}

export function hasRawBytes(name: string): boolean {
  return RAW_BYTE.test(name);
}

export function encodeName(name: string): Buffer {
  if (!hasRawBytes(name)) return Buffer.from(name);
  return Buffer.concat(
    [...name].map((char) => (hasRawBytes(char) ? Buffer.of(char.charCodeAt(0) - RAW_BASE) : Buffer.from(char))),
  );
}

/** Splits bytes at each `separator`. */
export function decodeRecords(bytes: Buffer, separator = '\0'): string[] {
  if (isUtf8(bytes)) return bytes.toString().split(separator);
  return bytes
    .toString('latin1')
    .split(separator)
    .map((record) => decodeName(Buffer.from(record, 'latin1')));
}

/** The output of a command run with `-z`. */
export function records(output: Output): string[] {
  return decodeRecords(output.bytes).slice(0, -1);
}

/** The input of a command run with `-z`. */
export function joinRecords(items: readonly string[]): Buffer {
  return encodeName(items.map((item) => `${item}\0`).join(''));
}

/** The input of a command that reads a revision from each line. */
export function joinLines(lines: readonly string[]): string {
  return lines.map((line) => `${line}\n`).join('');
}

/** Visits a long output in turns, in pieces that hold whole records and end before a separator. */
export function visitPieces(
  { chunks }: Pick<Output, 'chunks'>,
  separator: '\0' | '\n',
  visit: (piece: Buffer) => void,
  pause?: Pause,
): Promise<void> {
  let rest: Buffer = Buffer.alloc(0);
  const step = (at: number): void => {
    const bytes = Buffer.concat([rest, chunks[at]!]);
    const end = bytes.lastIndexOf(separator.charCodeAt(0));
    rest = bytes.subarray(end + 1);
    if (end >= 0) visit(bytes.subarray(0, end));
  };
  return inTurns(chunks.length, step, pause);
}

/** Visits the records of a long output, in turns. */
export function visitRecords(
  output: Pick<Output, 'chunks'>,
  separator: '\0' | '\n',
  visit: (record: string) => void,
  pause?: Pause,
): Promise<void> {
  const visitAll = (piece: Buffer): void => decodeRecords(piece, separator).forEach((record) => visit(record));
  return visitPieces(output, separator, visitAll, pause);
}

/** For commands that take a path per line and have no `-z`. */
export function quotePath(path: string): string {
  // eslint-disable-next-line no-control-regex
  return `"${path.replace(/["\\\x00-\x1f]/g, (char) => `\\${char.charCodeAt(0).toString(8).padStart(3, '0')}`)}"`;
}
