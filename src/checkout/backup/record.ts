// Writes a plan's backup: all of it but the files that are moved into it as they are replaced.
import { constants } from 'node:fs';
import { copyFile, link, open, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { findUnreached } from '../../git/commands/commits';
import type { GitConfig } from '../../git/commands/config';
import { copyBlobs, packCommits, readSizes } from '../../git/commands/objects';
import { copyOperationFiles, readAutostash, readOperation } from '../../git/commands/operation';
import type { Git } from '../../git/git';
import { DEFAULT_NAMES } from '../../resolve/refs/defaultBranch';
import { HEADS, fetchedInto, upstreamRef } from '../../resolve/refs/upstream';
import { type Change, type FileChange, headAfter, ofKind } from '../change';
import type { Plan } from '../plan';
import type { Session } from '../session';
import { forEachFile, onDisk, statOf } from '../workTree/disk';
import { flush, flushFolders, makeFolders } from '../workTree/moveFile';
import { pathsOf } from '../workTree/pathWrite';
import { type Backup, COMMITS, OPERATION, WRITTEN, stagedBlobs, stagedFolder } from './format';
import { createBackup } from './store';

/** The largest files, as few as bring the rest under the limit, if the user wants no backup of them. */
export async function askWhatToSkip(session: Session, { changes, snapshot }: Plan): Promise<string[]> {
  // Left changes come back from their backup.
  if (ofKind('stash', changes).some(({ paths }) => paths)) return [];
  const files = ofKind('file', changes);
  const blobs = stagedBlobs(files);
  const blobSizes = await readSizes(
    session.git,
    blobs.map(({ oid }) => oid),
  );
  const sizes = new Map(
    pathsOf(files.filter(({ before }) => before?.file.kind === 'copy')).map((path) => [
      path,
      snapshot!.disk.stat(path)!.size,
    ]),
  );
  for (const { path, oid } of blobs) sizes.set(path, (sizes.get(path) ?? 0) + (blobSizes.get(oid) ?? 0));
  const bytes = [...sizes.values()].reduce((sum, size) => sum + size, 0);
  const largest: string[] = [];
  let rest = bytes;
  for (const [path, size] of [...sizes].sort(([, a], [, b]) => b - a)) {
    if (rest <= session.settings.backupBytes) break;
    largest.push(path);
    rest -= size;
  }
  if (!largest.length) return [];
  const choice = await session.ask({ kind: 'largeBackup', bytes, files: largest, choices: ['backUp', 'skipBackup'] });
  return choice === 'backUp' ? [] : largest;
}

async function commitsReleasedBy(git: Git, change: Change): Promise<(string | undefined)[]> {
  switch (change.kind) {
    case 'head':
      return change.strandsCommits ? [change.before.oid] : [];
    case 'ref':
    case 'tag':
      return [change.before];
    case 'stash':
      return [change.before?.oid];
    case 'worktree':
      return [change.before?.oid];
    case 'operation':
      if (!change.before || change.before.kind === 'message') return [];
      return [(await readOperation(git))?.incoming, await readAutostash(git)];
    default:
      return [];
  }
}

/** The remote's copy of a branch is soon pruned or rewritten, so a backup does not count on it. */
function remoteCopies(name: string, config: GitConfig): string[] {
  const copies = [upstreamRef(name, config), ...config.remotes.map((remote) => fetchedInto(remote, HEADS + name))];
  const isDefault = (ref: string): boolean => DEFAULT_NAMES.some((each) => ref.endsWith(`/${each}`));
  return copies.flatMap((ref) => (ref?.startsWith('refs/remotes/') && !isDefault(ref) ? ref : []));
}

/** All the commits at once, because one may be built on another that also loses its ref. */
async function saveCommits(session: Session, plan: Plan, folder: string): Promise<void> {
  const { git } = session;
  const released = await Promise.all(plan.changes.map((change) => commitsReleasedBy(git, change)));
  const tips = released.flat().flatMap((oid) => (oid && /^[0-9a-f]+$/.test(oid) ? oid : []));
  if (!tips.length) return;
  const [refs, config, head] = [ofKind('ref', plan.changes), await session.readConfig(), headAfter(plan)];
  const kept = refs.flatMap(({ after }) => after ?? []).concat(head.branch && head.oid ? head.oid : []);
  const dropped = refs.flatMap(({ name }) => [HEADS + name, ...remoteCopies(name, config)]);
  const tags = ofKind('tag', plan.changes).map(({ name }) => `refs/tags/${name}`);
  const { count, bases } = await findUnreached(git, tips, kept, [...dropped, ...tags]);
  // An annotated tag is an object of its own, whatever holds its commit.
  if (!count && !tags.length) return;
  const present = await readSizes(git, tips);
  const pack = await open(join(folder, COMMITS), 'w', 0o600);
  await packCommits(git, [...present.keys()], count ? bases : tips.map((oid) => `${oid}^{}`), pack)
    .then(() => pack.sync())
    .finally(() => pack.close());
}

async function saveStaged(git: Git, changes: readonly FileChange[], folder: string): Promise<void> {
  const all = stagedBlobs(changes);
  const stages = [...new Set(all.map(({ stage }) => stage))];
  const pathsAt = (stage: number): string[] => pathsOf(all.filter((blob) => blob.stage === stage));
  for (const stage of stages) await makeFolders(stagedFolder(folder, stage), pathsAt(stage), 0o700);
  await copyBlobs(
    git,
    all.map(({ oid }) => oid),
    (at) => open(onDisk(stagedFolder(folder, all[at]!.stage), all[at]!.path), 'w', 0o600),
  );
  for (const stage of stages) await flushFolders(stagedFolder(folder, stage), pathsAt(stage));
}

/** Undo compares with these. Each comes from another backup or a scratch folder and never changes, so a link will do. */
async function saveWritten(changes: readonly FileChange[], folder: string): Promise<void> {
  const copies = changes.flatMap(({ path, after }) => (after?.file.kind === 'copy' ? { path, ...after.file } : []));
  await makeFolders(join(folder, WRITTEN), pathsOf(copies), 0o700);
  await forEachFile(copies, ({ path, source }) => {
    const [from, to] = [onDisk(source, ''), onDisk(join(folder, WRITTEN), path)];
    return link(from, to).catch(() => copyFile(from, to, constants.COPYFILE_FICLONE));
  });
}

export function record(session: Session, plan: Plan): Promise<Backup> {
  const { git, group } = session;
  const { label, head, changes, skipped = [] } = plan;
  const files = ofKind('file', changes);
  return createBackup(git, { group, label, head, changes }, async (folder) => {
    await saveStaged(
      git,
      files.filter(({ path }) => !skipped.includes(path)),
      folder,
    );
    await saveWritten(files, folder);
    await saveCommits(session, plan, folder);
    const kept = join(folder, OPERATION);
    for (const { before } of ofKind('operation', changes)) if (before) await copyOperationFiles(before, kept);
    if (statOf(kept))
      await forEachFile(['', ...(await readdir(kept, { recursive: true }))], (name) => flush(join(kept, name)));
  });
}
