// Puts saved work into the work tree while HEAD stays, for Restore Changes and Recover….
import { type Change, type Label, type SavedHead, commitOf, headName, ofKind } from '../change';
import type { Plan } from '../plan';
import type { Session } from '../session';
import { pathsOf } from '../workTree/pathWrite';
import { type PlannedFiles, planFiles } from './planFiles';
import type { WorkPlan } from './work';

export async function planPutBack(
  session: Session,
  label: Label,
  head: SavedHead,
  { writes, conflicts }: WorkPlan,
  others: readonly Change[] = [],
): Promise<Plan> {
  const [commit, name] = [commitOf(head), headName(head)];
  const { news, ...planned } = (await planFiles(session, {
    from: head,
    name,
    options: {},
    diff: { from: commit, to: commit, changes: new Map(), labels: { target: 'restored', base: 'base' } },
    arriving: { wanted: new Map(writes.map((write) => [write.path, write])), conflicts },
    changes: others,
    isInPlace: true,
  })) as PlannedFiles;
  const files = pathsOf(ofKind('file', planned.changes));
  return {
    ...planned,
    label: { ...label, count: files.length },
    head,
    outcome: { kind: 'changesRestored', files, ...news },
  };
}
