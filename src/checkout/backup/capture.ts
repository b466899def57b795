// Measures a backup, and writes all of it but the files that are moved into it as they are replaced.
import { readlinkSync } from 'node:fs';
import { cp, open, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { findUnreached } from '../../git/commands/commits';
import type { GitConfig } from '../../git/commands/config';
import { copyBlobs, packCommits, readSizes } from '../../git/commands/objects';
import { MESSAGE_FILES, STATE_FILES, readOperationRefs } from '../../git/commands/operation';
import type { Git } from '../../git/git';
import { decodeName } from '../../git/records';
import { forEachFile, onDisk, statOf } from '../workTree/disk';
import { copyInto, flush, flushFolders, makeFolders } from '../workTree/moveFile';
import { type PathWrite, replacedBy } from '../workTree/pathWrite';
import { findHiddenBytes } from '../workTree/sameContent';
import type { Snapshot } from '../workTree/snapshot';
import {
  type Backup,
  COMMITS,
  FILES,
  FORMAT,
  type Manifest,
  OPERATION,
  type SavedFile,
  type SavedPath,
  isUserWork,
  stagedBlobs,
  stagedFolder,
} from './format';
import { createBackup, nextTime } from './store';

/** What an action is about to change. */
export interface Affected
  extends
    Pick<Manifest, 'label' | 'head'>,
    Partial<Pick<Manifest, 'movedTo' | 'branches' | 'config' | 'stashes' | 'operation' | 'left' | 'written'>>,
    Pick<Manifest, 'brought' | 'removedWorktrees'> {
  readonly snapshot: Snapshot;
  /** Paths whose file we replace. It goes into the backup, unless git can give it back. */
  readonly replaced: readonly string[];
  /** Further paths whose index entry may change. */
  readonly paths?: readonly string[];
  /** Files that git will replace, and in which a clean filter hides something. They are copied. */
  readonly copied?: readonly string[];
  /** Replaced files that look like work, but that an interrupted git wrote. */
  readonly gitsOwn?: ReadonlySet<string>;
  /** Commits that HEAD, a branch or an operation lets go of. */
  readonly released?: readonly string[];
  /** Refs that hold some of those commits, but may soon go too. */
  readonly unreliable?: readonly string[];
}

export function affectedByWrites(writes: readonly PathWrite[]): Pick<Affected, 'replaced' | 'paths'> {
  return { replaced: replacedBy(writes), paths: writes.map(({ path }) => path) };
}

/** A backup that is measured but not yet written. */
export interface Draft {
  readonly affected: Affected;
  readonly paths: readonly SavedPath[];
  /** Bytes of the user's own work, by path. */
  readonly sizes: ReadonlyMap<string, number>;
}

export function describeFile(path: string, fate: 'kept' | 'index' | 'copy', { disk }: Snapshot): SavedFile {
  const stats = disk.stat(path);
  if (!stats) return { kind: 'absent' };
  if (stats.isDirectory()) return { kind: 'folder' };
  if (fate !== 'copy') return { kind: fate };
  if (stats.isSymbolicLink())
    return { kind: 'link', target: decodeName(readlinkSync(onDisk(disk.root, path), 'buffer')) };
  // A socket or a pipe has no content.
  return stats.isFile() ? { kind: 'copy', mode: stats.mode & 0o7777 } : { kind: 'absent' };
}

export async function draftBackup(git: Git, affected: Affected, config: GitConfig): Promise<Draft> {
  const { snapshot, copied = [], gitsOwn } = affected;
  const { state, disk, asked } = snapshot;
  const isEdited = (path: string): boolean =>
    !gitsOwn?.has(path) && (state.get(path)?.index.length ? state.get(path)!.work !== 'clean' : disk.hasFile(path));
  const isStaged = (path: string): boolean => !gitsOwn?.has(path) && Boolean(state.get(path)?.staged);
  const unedited = affected.replaced.filter((path) => disk.hasFile(path) && !isEdited(path) && !gitsOwn?.has(path));
  const filtered = new Set([...copied, ...(await findHiddenBytes(git, unedited, disk, config))]);
  const replaced = new Set([...affected.replaced, ...copied]);
  const paths = [...new Set([...replaced, ...(affected.paths ?? [])])].map((path): SavedPath => {
    const work = { staged: isStaged(path) || undefined, edited: isEdited(path) || undefined };
    const saved = { path, index: state.get(path)?.index ?? [], ...work, filtered: filtered.has(path) || undefined };
    const gitHasIt = asked.has(path) && !isUserWork(saved);
    return { ...saved, file: describeFile(path, !replaced.has(path) ? 'kept' : gitHasIt ? 'index' : 'copy', snapshot) };
  });
  const blobs = stagedBlobs(paths);
  const blobSizes = await readSizes(
    git,
    blobs.map(({ oid }) => oid),
  );
  const sizes = new Map<string, number>();
  for (const { path, staged, edited, file } of paths) {
    if (file.kind === 'copy' && (staged ?? edited)) sizes.set(path, snapshot.disk.stat(path)!.size);
  }
  for (const { path, oid } of blobs) sizes.set(path, (sizes.get(path) ?? 0) + (blobSizes.get(oid) ?? 0));
  return { affected, paths, sizes };
}

/** Copies those of the git directory's files that are there. */
export async function copyGitFiles(from: string, to: string, names: readonly string[]): Promise<void> {
  for (const name of names) {
    if (statOf(join(from, name))) await cp(join(from, name), join(to, name), { recursive: true });
  }
}

/** Worked out for all the commits at once, because one may be built on another that also loses its ref. */
async function findReleased(
  git: Git,
  affected: Affected,
): Promise<{ tips: string[]; bases: readonly string[] } | undefined> {
  const { head, movedTo = head, branches = [], stashes = [], released = [] } = affected;
  const tips = [...released, ...stashes.filter(({ existed }) => existed).map(({ oid }) => oid)];
  if (!tips.length) return undefined;
  const kept = [movedTo.oid, ...branches.map(({ after }) => after)].flatMap((tip) => tip ?? []);
  const changedRefs = branches.map(({ name }) => `refs/heads/${name}`);
  const { count, bases } = await findUnreached(git, tips, kept, [...changedRefs, ...(affected.unreliable ?? [])]);
  return count > 0 ? { tips, bases } : undefined;
}

async function saveStaged(git: Git, folder: string, paths: readonly SavedPath[]): Promise<void> {
  const all = stagedBlobs(paths);
  const stages = [...new Set(all.map(({ stage }) => stage))];
  const pathsAt = (stage: number): string[] => all.filter((blob) => blob.stage === stage).map(({ path }) => path);
  for (const stage of stages) await makeFolders(stagedFolder(folder, stage), pathsAt(stage), 0o700);
  await copyBlobs(
    git,
    all.map(({ oid }) => oid),
    (at) => open(onDisk(stagedFolder(folder, all[at]!.stage), all[at]!.path), 'w', 0o600),
  );
  for (const stage of stages) await flushFolders(stagedFolder(folder, stage), pathsAt(stage));
}

/** The staged versions of `skipped` paths are left out. */
export async function saveBackup(
  git: Git,
  { affected, paths }: Draft,
  group: string,
  skipped: readonly string[] = [],
): Promise<Backup> {
  const { label, head, movedTo, branches = [], config = [], stashes = [], operation = false, copied = [] } = affected;
  const released = await findReleased(git, affected);
  const filtered = paths.filter((saved) => saved.filtered).map(({ path }) => path);
  const manifest: Manifest = {
    ...{ format: FORMAT, time: nextTime(), group, label, head, movedTo, branches, config, stashes, operation },
    operationRefs: operation ? await readOperationRefs(git) : undefined,
    hasCommits: released !== undefined,
    // What a filter strips comes back with the changes, though no stash can hold it.
    left: affected.left && [...new Set([...affected.left, ...filtered])],
    ...{ written: affected.written, brought: affected.brought, removedWorktrees: affected.removedWorktrees },
    paths,
  };

  return createBackup(git, manifest, async (folder) => {
    const files = join(folder, FILES);
    await makeFolders(files, copied, 0o700);
    await forEachFile(copied, (path) => copyInto(onDisk(git.root, path), files, path));
    await flushFolders(files, copied);
    await saveStaged(
      git,
      folder,
      paths.filter(({ path }) => !skipped.includes(path)),
    );
    if (released) {
      const pack = await open(join(folder, COMMITS), 'w', 0o600);
      await packCommits(git, released.tips, released.bases, pack)
        .then(() => pack.sync())
        .finally(() => pack.close());
    }
    const kept = join(folder, OPERATION);
    await copyGitFiles(git.gitDir, kept, operation ? STATE_FILES : movedTo ? MESSAGE_FILES : []);
    if (statOf(kept))
      await forEachFile(['', ...(await readdir(kept, { recursive: true }))], (name) => flush(join(kept, name)));
  });
}
