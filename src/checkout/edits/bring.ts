// Bring Changes Along: merges the edits with the target before the switch, and makes the stash that holds them during it.
import { type Edit, type Stash, buildStash, stashCommits, stashMessage } from '../../git/commands/stash';
import type { Git } from '../../git/git';
import type { Head } from '../../resolve/catalog';
import { parentsOf } from '../workTree/disk';
import type { InTheWay } from '../workTree/inTheWay';
import { type PathWrite, contentOf, pathsOf } from '../workTree/pathWrite';
import { permissionsOf } from '../workTree/snapshot';
import { captureEdits, captureInTheWay } from './captureEdits';
import type { SwitchDiff } from './mergeEdits';
import { type Begun, type WorkPlan, beginWork, finishWork } from './work';

export interface Bring extends Begun {
  /** Staged files that are not in the way, but take part in the merge. */
  readonly newNames: ReadonlySet<PathWrite>;
  /** An unborn branch can have none. */
  readonly stash?: Stash;
}

/** The staged new files that are not in the way, and the deleted ones that made room for them. */
function findNewNames({ edited, snapshot }: InTheWay, { changes }: SwitchDiff): string[] {
  const listed = new Set(edited);
  const staged = [...snapshot.state].filter(([path, known]) => known.staged && !listed.has(path));
  const added = new Set(staged.filter(([path, { head }]) => !head && !changes.has(path)).map(([path]) => path));
  const folders = new Set([...added].flatMap(parentsOf));
  const madeRoom = (path: string): boolean => folders.has(path) || parentsOf(path).some((parent) => added.has(parent));
  return [...added, ...staged.map(([path]) => path).filter(madeRoom)];
}

export async function beginBring(git: Git, head: Head, inTheWay: InTheWay, diff: SwitchDiff): Promise<Bring> {
  const { snapshot } = inTheWay;
  const blocking = await captureInTheWay(git, inTheWay);
  // A file that is gone may have been renamed, and the target's changes then belong in its new name.
  const newNames = blocking.some(({ base, work }) => base && !work)
    ? await captureEdits(git, findNewNames(inTheWay, diff), snapshot)
    : [];
  const edits = [...blocking, ...newNames];
  const asItIs = ({ path, work }: Edit): PathWrite => ({
    path,
    index: snapshot.state.get(path)?.index ?? [],
    file: contentOf(work, permissionsOf(path, snapshot)),
  });
  const others = newNames.map(asItIs);
  const work = { base: diff.from, exact: [...blocking.map(asItIs), ...others], edits };
  const born = head.oid === undefined ? undefined : { ...head, oid: head.oid };
  const begun = await beginWork(git, work, diff, born && stashCommits(born, edits));
  const written = begun.forecast?.written;
  const stash = born && (written ? { oid: written, message: stashMessage(born) } : await buildStash(git, born, edits));
  return { ...begun, newNames: new Set(others), stash };
}

/** `alsoClear` are the edits that were not in the way, but that the merge changes. */
export async function finishBring(git: Git, bring: Bring): Promise<WorkPlan & { alsoClear: string[] }> {
  const plan = await finishWork(git, bring);
  const writes = plan.writes.filter((write) => !bring.newNames.has(write));
  const newNames = new Set(pathsOf([...bring.newNames]));
  return { ...plan, writes, alsoClear: pathsOf(writes).filter((path) => newNames.has(path)) };
}
