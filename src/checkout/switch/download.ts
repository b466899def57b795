// Downloads what a switch needs before it starts. Git checks the files, downloads, and then overwrites whatever was
// saved in the meantime.
import { downloadFiles, findMissingLfsFiles, withoutLfsDownloads } from '../../git/commands/download';
import { SUBMODULE_MODE } from '../../git/commands/entries';
import { readLocalSizes } from '../../git/commands/objects';
import type { SwitchDiff } from '../edits/mergeEdits';
import { Stop, refuse } from '../outcome';
import type { Session } from '../session';
import { Disk, folderOf } from '../workTree/disk';

type Diff = Omit<SwitchDiff, 'labels'>;

/** The arriving files that a partial clone, or else Git LFS, has yet to download. */
export async function findDownloads(
  session: Session,
  { from, to, changes }: Diff,
): Promise<{ files: string[]; isLfs?: boolean }> {
  const { git } = session;
  const config = await session.readConfig();
  if (!to || !changes.size) return { files: [] };
  // What a sparse checkout leaves out is never here, and nor is its folder.
  const disk = new Disk(git.root);
  const isNeeded = (path: string): boolean =>
    !config.isSparse || disk.hasFile(path) || (!changes.get(path)?.from && disk.hasFolder(folderOf(path)));
  const arriving = [...changes].flatMap(([path, { to: entry }]) =>
    config.isPartial && entry && entry.mode !== SUBMODULE_MODE && isNeeded(path) ? [{ path, oid: entry.oid }] : [],
  );
  const present = await readLocalSizes(
    git,
    arriving.map(({ oid }) => oid),
  );
  const missing = arriving.filter(({ oid }) => !present.has(oid)).map(({ path }) => path);
  if (missing.length) return { files: missing };
  return { files: (await findMissingLfsFiles(git, config, from ?? git.emptyTree, to)).filter(isNeeded), isLfs: true };
}

/** It can be cancelled, and planning starts over afterwards. */
export async function download(session: Session, diff: Diff): Promise<void> {
  const { git, user } = session;
  const { from = git.emptyTree, to = git.emptyTree } = diff;
  const config = await session.readConfig();
  const { code, stderr: detail } = await session.once(['download', from, to], () =>
    user.fetching(undefined, (signal) =>
      downloadFiles(git, config, from, to, signal).catch((error) => {
        throw signal.aborted ? new Stop({ kind: 'cancelled' }) : error;
      }),
    ),
  );
  const { files, isLfs } = code === 0 ? { files: [] } : await findDownloads(session, diff);
  if (!files.length) return;
  if (!isLfs) refuse({ kind: 'downloadFailed', detail });
  await session.ask({ kind: 'lfsMissing', files, detail, choices: ['skipDownloads'] });
  await session.once('skipDownloads', () => Promise.resolve((session.git = withoutLfsDownloads(git))));
}
