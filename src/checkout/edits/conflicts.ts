// Lists the conflicts in the index, and resolves one by taking a whole side.
import { type IndexEntry, asIndex, readIndex } from '../../git/commands/entries';
import { readLocalSizes, readObjects } from '../../git/commands/objects';
import type { Git } from '../../git/git';
import { saveEditors } from '../checks/checks';
import type { Outcome } from '../outcome';
import type { Plan } from '../plan';
import type { Session } from '../session';
import { contentOf } from '../workTree/pathWrite';
import { readSnapshot } from '../workTree/snapshot';
import { describeChanges } from '../workTree/userWork';

export type Side = 'ours' | 'theirs';

export interface Conflict {
  readonly path: string;
  /** The side that has deleted the file, or never had it. */
  readonly missing: readonly Side[];
  /** Both sides are text, which is all that the merge editor can open. */
  readonly isText: boolean;
}

const STAGES: Record<Side, number> = { ours: 2, theirs: 3 };
const SIDES = ['ours', 'theirs'] as const;
const MOST_TEXT_BYTES = 16 * 1024 * 1024;
/** Git calls a file binary if this many of its first bytes hold a NUL. */
const SNIFFED_BYTES = 8000;
const LFS_POINTER = 'version https://git-lfs';

const entryOf = (index: readonly IndexEntry[], side: Side): IndexEntry | undefined =>
  index.find(({ stage }) => stage === STAGES[side]);

async function filterText(git: Git, entries: readonly IndexEntry[]): Promise<Set<string>> {
  const files = entries.filter(({ mode }) => mode.startsWith('100')).map(({ oid }) => oid);
  const small = [...(await readLocalSizes(git, files))].flatMap(([oid, size]) => (size <= MOST_TEXT_BYTES ? oid : []));
  const starts = (await readObjects(git, small)).map((object) => object!.content.toString('latin1', 0, SNIFFED_BYTES));
  return new Set(small.filter((_, at) => !starts[at]!.includes('\0') && !starts[at]!.startsWith(LFS_POINTER)));
}

export async function listConflicts(git: Git): Promise<Conflict[]> {
  const unmerged = [...(await readIndex(git, []))].filter(([, index]) => index[0]!.stage > 0);
  const texts = await filterText(
    git,
    unmerged.flatMap(([, index]) => index),
  );
  return unmerged.map(([path, index]) => {
    const missing = SIDES.filter((side) => !entryOf(index, side));
    return { path, missing, isText: !missing.length && index.every(({ oid }) => texts.has(oid)) };
  });
}

export async function planTakeSide(session: Session, path: string, side: Side): Promise<Plan | Outcome> {
  const { git } = session;
  const { head, config } = await session.read();
  saveEditors(session, [path]);
  const snapshot = await readSnapshot(git, head.oid, [path]);
  const { index = [] } = snapshot.state.get(path) ?? {};
  if (!index[0]?.stage) return { kind: 'unchanged' };
  const entry = entryOf(index, side);
  const wanted = new Map([[path, { index: asIndex(entry), file: contentOf(entry) }]]);
  return {
    label: { kind: 'markResolved', count: 1 },
    head,
    changes: await describeChanges(git, config, wanted, snapshot),
    snapshot,
    outcome: { kind: 'resolved', path, isDeleted: !entry },
  };
}
