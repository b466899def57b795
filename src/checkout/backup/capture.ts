// Measures and writes a backup.
import { constants } from 'node:fs';
import { copyFile, cp, mkdir, readlink, writeFile } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { findUnreached } from '../../git/commands/commits';
import { packCommits, readObjects, readSizes } from '../../git/commands/objects';
import { OPERATION_FILES, exists } from '../../git/commands/operation';
import type { Git } from '../../git/git';
import { decodeName } from '../../git/records';
import { forEachFile, onDisk } from '../workTree/disk';
import { type Snapshot, isHidden } from '../workTree/snapshot';
import {
  type Backup,
  COMMITS,
  FORMAT,
  type Manifest,
  OPERATION,
  type SavedFile,
  type SavedPath,
  filePath,
  stagedBlobs,
  stagedPath,
} from './format';
import { createBackup, nextTime } from './store';

/** Unedited files are copied too while that is cheap, since git would not bring back their exact line endings or modes. */
const MOST_CLEAN_COPIES = 256;
const MOST_CLEAN_BYTES = 16 * 1024 * 1024;

/** What an action is about to change. */
export interface Affected
  extends
    Pick<Manifest, 'label' | 'head'>,
    Partial<Pick<Manifest, 'movedTo' | 'branches' | 'config' | 'stashes' | 'operation'>> {
  readonly snapshot: Snapshot;
  readonly paths: readonly string[];
  /** Commits that HEAD, a branch or an operation lets go of. */
  readonly released?: readonly string[];
}

/** A backup that is measured but not yet written. */
export interface Draft {
  readonly affected: Affected;
  readonly paths: readonly SavedPath[];
  /** Bytes of the user's own work, by path. */
  readonly sizes: ReadonlyMap<string, number>;
}

async function describeFile(path: string, { disk }: Snapshot): Promise<SavedFile> {
  const stats = await disk.stat(path);
  if (!stats) return { kind: 'absent' };
  if (stats.isDirectory()) return { kind: 'folder' };
  if (stats.isSymbolicLink())
    return { kind: 'link', target: decodeName(await readlink(onDisk(disk.root, path), 'buffer')) };
  // A socket or a pipe has no content.
  return stats.isFile() ? { kind: 'copy', mode: stats.mode & 0o7777 } : { kind: 'absent' };
}

export async function draftBackup(git: Git, affected: Affected): Promise<Draft> {
  const { snapshot } = affected;
  const sizes = new Map<string, number>();
  const unique = [...new Set(affected.paths)];
  let cleanBytes = 0;
  const paths = await forEachFile(unique, async (path): Promise<SavedPath> => {
    const state = snapshot.state.get(path);
    const index = state?.index ?? [];
    const staged = state?.staged || undefined;
    const matchesIndex = index.length > 0 && state?.work === 'clean';
    const inGit: SavedPath = { path, index, staged, file: { kind: 'index' } };
    if (matchesIndex && !staged && !isHidden(state) && unique.length > MOST_CLEAN_COPIES) return inGit;

    const file = await describeFile(path, snapshot);
    const size = file.kind === 'copy' ? (await snapshot.disk.stat(path))!.size : 0;
    if (matchesIndex && !staged && size > 0 && (cleanBytes += size) > MOST_CLEAN_BYTES) return inGit;
    const edited = index.length ? !matchesIndex : file.kind === 'copy' || file.kind === 'link';
    if (edited || staged) sizes.set(path, size);
    return { path, index, staged, edited: edited || undefined, file };
  });
  const blobs = stagedBlobs(paths);
  const blobSizes = await readSizes(
    git,
    blobs.map(({ oid }) => oid),
  );
  for (const { path, oid } of blobs) sizes.set(path, (sizes.get(path) ?? 0) + (blobSizes.get(oid) ?? 0));
  return { affected, paths, sizes };
}

export function withoutCopies(draft: Draft, skipped: readonly string[]): Draft {
  const paths = draft.paths.map((saved): SavedPath =>
    skipped.includes(saved.path) ? { ...saved, file: { kind: 'skipped' } } : saved,
  );
  return { ...draft, paths };
}

async function makeFolderFor(file: Buffer): Promise<Buffer> {
  await mkdir(file.subarray(0, file.lastIndexOf(sep)), { recursive: true, mode: 0o700 });
  return file;
}

/** Copies the files that say which operation is under way. */
export async function copyOperation(from: string, to: string): Promise<void> {
  for (const name of OPERATION_FILES) {
    if (await exists(join(from, name))) await cp(join(from, name), join(to, name), { recursive: true });
  }
}

/** Worked out for all the commits at once, because one may be built on another that also loses its ref. */
async function packReleased(git: Git, affected: Affected): Promise<Buffer | undefined> {
  const { head, movedTo = head, branches = [], stashes = [], released = [] } = affected;
  const tips = [...released, ...stashes.filter(({ existed }) => existed).map(({ oid }) => oid)];
  if (!tips.length) return undefined;
  const kept = [movedTo.oid, ...branches.map(({ after }) => after)].flatMap((tip) => tip ?? []);
  const changedRefs = branches.map(({ name }) => `refs/heads/${name}`);
  const { count, bases } = await findUnreached(git, tips, kept, changedRefs);
  return count > 0 ? packCommits(git, tips, bases) : undefined;
}

export async function saveBackup(git: Git, { affected, paths }: Draft, group: string): Promise<Backup> {
  const { label, head, movedTo, branches = [], config = [], stashes = [], operation = false } = affected;
  const pack = await packReleased(git, affected);
  const manifest: Manifest = {
    format: FORMAT,
    time: nextTime(),
    group,
    label,
    head,
    movedTo,
    branches,
    config,
    stashes,
    operation,
    hasCommits: pack !== undefined,
    paths,
  };

  return createBackup(git, manifest, async (folder) => {
    await forEachFile(
      paths.filter(({ file }) => file.kind === 'copy'),
      async ({ path }) =>
        copyFile(onDisk(git.root, path), await makeFolderFor(filePath(folder, path)), constants.COPYFILE_FICLONE),
    );
    const blobs = stagedBlobs(paths);
    const objects = await readObjects(
      git,
      blobs.map(({ oid }) => oid),
    );
    for (const [index, { path, oid, stage }] of blobs.entries()) {
      if (!objects[index]) throw new Error(`git cat-file ${oid}: missing`);
      await writeFile(await makeFolderFor(stagedPath(folder, path, stage)), objects[index].content, { mode: 0o600 });
    }
    if (pack) await writeFile(join(folder, COMMITS), pack, { mode: 0o600 });
    if (operation) await copyOperation(git.gitDir, join(folder, OPERATION));
  });
}
