// Writes work into the work tree without moving HEAD, after asking about the newer edits that it replaces.
import type { Git } from '../../git/git';
import type { Head } from '../../resolve/catalog';
import { type Affected, affectedByWrites } from '../backup/capture';
import { remainderOf } from '../backup/content';
import { transaction } from '../backup/transaction';
import { confirmOverwrite, findLaterEdits, saveEditors } from '../checks/checks';
import type { Outcome } from '../outcome';
import type { Plan, Session } from '../session';
import { withClearedWay } from '../workTree/collisions';
import type { PathWrite } from '../workTree/pathWrite';
import { type Snapshot, readSnapshot } from '../workTree/snapshot';

interface CheckedWrites {
  readonly snapshot: Snapshot;
  /** With those that clear their way, and without those that would change nothing. */
  readonly writes: readonly PathWrite[];
  readonly overwritten: readonly string[];
}

/** With `keepsIndex` only the files change. */
export async function checkWrites(
  git: Git,
  head: Head,
  wanted: readonly PathWrite[],
  keepsIndex = false,
): Promise<CheckedWrites> {
  const snapshot = await readSnapshot(
    git,
    head.oid,
    wanted.map(({ path }) => path),
    'near',
  );
  const asIndexed = (write: PathWrite): PathWrite => ({ ...write, index: snapshot.state.get(write.path)?.index ?? [] });
  const writes = await remainderOf(
    await withClearedWay(keepsIndex ? wanted.map(asIndexed) : wanted, snapshot),
    snapshot,
  );
  return {
    snapshot,
    writes,
    overwritten: findLaterEdits(
      writes.map(({ path }) => path),
      snapshot,
    ),
  };
}

/** `finish` runs after the writes, and is put back with them if it fails. */
export async function planWrites(
  session: Session,
  { snapshot, writes, overwritten }: CheckedWrites,
  action: Pick<Affected, 'label' | 'head' | 'stashes'>,
  finish: () => Promise<Outcome> | Outcome,
): Promise<Plan> {
  saveEditors(
    session,
    writes.map(({ path }) => path),
  );
  await confirmOverwrite(session, overwritten, snapshot);
  return transaction(session, { ...action, ...affectedByWrites(writes), snapshot }, async (writer) => {
    await writer.write(writes);
    await writer.refresh();
    return finish();
  });
}
