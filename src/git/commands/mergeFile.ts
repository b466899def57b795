// Merges three versions of one file.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { ConflictStyle } from '../../resolve/action';
import type { Git } from '../git';
import { joinRecords, records } from '../records';
import { readBlob, writeBlob } from './objects';
import { withScratchFolder } from './scratch';

export interface MergeLabels {
  readonly target: string;
  readonly base: string;
  readonly style?: ConflictStyle;
}

/** `merge-file` exits with the number of conflicts, or with 255 for binary files. */
const CONFLICT_COUNTS = Array.from({ length: 128 }, (_, count) => count);
const BINARY = 255;

/** A three-way merge of blobs, in memory. Undefined when the file cannot be merged line by line. */
export async function mergeBlobs(
  git: Git,
  path: string,
  oids: { readonly target: string; readonly base?: string; readonly mine: string },
  labels: MergeLabels,
): Promise<{ oid: string; clean: boolean } | undefined> {
  const driver = records(await git.run(['check-attr', '-z', '--stdin', 'merge'], { input: joinRecords([path]) }))[2];
  if (driver === 'unset' || driver === 'binary') return undefined;
  return withScratchFolder(git, async (folder) => {
    const files = await Promise.all(
      (['target', 'base', 'mine'] as const).map(async (side) => {
        await writeFile(join(folder, side), oids[side] ? await readBlob(git, oids[side]) : '');
        return join(folder, side);
      }),
    );
    const args = [
      ...(labels.style ? ['-c', `merge.conflictStyle=${labels.style}`] : []),
      ...['merge-file', '--stdout', '--quiet', ...(driver === 'union' ? ['--union'] : [])],
      ...[labels.target, labels.base, 'local'].flatMap((label) => ['-L', label]),
    ];
    const { code, bytes } = await git.run([...args, ...files], { expect: [...CONFLICT_COUNTS, BINARY] });
    return code === BINARY ? undefined : { oid: await writeBlob(git, bytes), clean: code === 0 };
  });
}
