// Asks what is to become of the user's changes where a switch, or work that is put back, needs their files.
import { readLocalSizes } from '../../git/commands/objects';
import type { Edit } from '../../git/commands/stash';
import { isUnmerged } from '../../git/commands/status';
import type { MoveOptions } from '../../resolve/action';
import type { EditsChoice, FileChange, SavedHead } from '../change';
import { filterUnsaved } from '../checks/checks';
import type { Session } from '../session';
import type { InTheWay } from '../workTree/inTheWay';
import { type PathWrite, pathsOf } from '../workTree/pathWrite';
import { stampFiles } from '../workTree/snapshot';
import { type Wanted, holdsText } from '../workTree/userWork';
import { type Bring, beginBring } from './bring';
import type { SwitchDiff } from './mergeEdits';
import { editsOf } from './work';

/** Work that an action puts back. */
export interface Arriving {
  readonly wanted: Wanted;
  readonly conflicts: readonly string[];
  /** For an Undo: how the step left each file, and the paths that are still so. */
  readonly recorded?: readonly FileChange[];
  readonly untouched?: ReadonlySet<string>;
}

/** Where the files are to go. */
export interface Goal {
  readonly from: SavedHead;
  /** What the user calls the target. */
  readonly name: string;
  readonly options: MoveOptions;
  readonly diff: SwitchDiff;
  readonly arriving?: Arriving;
}

export interface Chosen {
  readonly choice?: EditsChoice;
  readonly bring?: Bring;
  /** Paths that stay as they are. */
  readonly kept?: readonly string[];
}

/** A forecast stores the edits in git, which for more than this would hold the question up. */
const MOST_FORECAST_BYTES = 64 * 1024 * 1024;

/** An Undo takes along only what was done since: the state that its step left is the base of the merge. */
function merge(session: Session, { from, diff, arriving }: Goal, inTheWay: InTheWay): Promise<Bring> {
  const { git, user } = session;
  const { edited, snapshot } = inTheWay;
  const staged = [...snapshot.state].filter(([, known]) => known.staged).map(([path]) => path);
  const key = ['bring', from, diff.to, stampFiles([...edited, ...staged], snapshot), [...(arriving?.wanted ?? [])]];
  return session.remember(key, () =>
    user.writing(async () => {
      const written = (arriving?.recorded ?? []).flatMap(({ path, after }): PathWrite | [] =>
        after && edited.includes(path) ? { ...after, path } : [],
      );
      const wanted = [...(arriving?.wanted ?? [])].flatMap(([path, state]): PathWrite | [] =>
        state ? { ...state, path } : [],
      );
      const [onFrom, onTo] = [await editsOf(git, diff.from, written), await editsOf(git, diff.to, wanted)];
      // `git gc` may have removed what a merge left.
      const known = await readLocalSizes(
        git,
        onFrom.flatMap(({ staged, work }) => [staged?.oid ?? [], work?.oid ?? []].flat()),
      );
      const isWhole = ({ staged, work }: Edit): boolean =>
        [staged, work].every((entry) => !entry || known.has(entry.oid));
      return beginBring(git, from, inTheWay, { ...diff, onFrom: onFrom.filter(isWhole), onTo });
    }),
  );
}

/** A failing clean filter must not rule out the other answers. */
async function tryMerge(session: Session, goal: Goal, inTheWay: InTheWay): Promise<Bring | undefined> {
  const bytes = inTheWay.edited.reduce((sum, path) => sum + (inTheWay.snapshot.disk.stat(path)?.size ?? 0), 0);
  return bytes > MOST_FORECAST_BYTES ? undefined : merge(session, goal, inTheWay).catch(() => undefined);
}

const conflictsOf = (bring: Bring | undefined): readonly string[] | undefined =>
  bring && (bring.forecast?.conflicts ?? []);

/** `unsaved` are the files that will be in the way too, once they are saved. */
export async function chooseForSwitch(
  session: Session,
  goal: Goal,
  inTheWay: InTheWay,
  unsaved: readonly string[],
): Promise<Chosen> {
  const { from, name, options } = goal;
  const ways = from.oid ? (['bring', 'leave'] as const) : (['bring'] as const);
  const setting = session.settings.changesInTheWay;
  let choice: EditsChoice | undefined = options.merge
    ? 'bring'
    : ways.find((way) => way === (setting === 'alwaysLeave' ? 'leave' : setting));
  const bring = choice || unsaved.length ? undefined : await tryMerge(session, goal, inTheWay);
  if (!choice) {
    const [files, conflicts] = [[...new Set([...inTheWay.edited, ...unsaved])].sort(), conflictsOf(bring)];
    const choices = [...(conflicts?.length === 0 ? ways : ways.toReversed()), 'discard' as const];
    const question = {
      kind: 'inTheWay',
      target: name,
      files,
      conflicts,
      choices,
      unsaved: filterUnsaved(session),
    } as const;
    choice = await session.ask(question, stampFiles(files, inTheWay.snapshot));
  }
  return {
    choice,
    bring: bring ?? (choice === 'bring' && !unsaved.length ? await merge(session, goal, inTheWay) : undefined),
  };
}

/** Newer changes are merged unasked where git can do that without a conflict. */
export async function chooseInPlace(session: Session, goal: Goal, inTheWay: InTheWay): Promise<Chosen> {
  const { snapshot, ignored } = inTheWay;
  const { wanted, recorded = [] } = goal.arriving!;
  const unknown = new Set(pathsOf(recorded.filter(({ isAfterUnknown }) => isAfterUnknown)));
  const newer = inTheWay.edited.filter((path) => holdsText(path, snapshot));
  const canMerge = (path: string): boolean => {
    const { index = [], file } = wanted.get(path) ?? {};
    return (
      !isUnmerged(snapshot.state.get(path)) &&
      !index[0]?.stage &&
      file?.kind !== 'keep' &&
      !unknown.has(path) &&
      !ignored.includes(path)
    );
  };
  const mergeable = newer.filter(canMerge);
  const bring = mergeable.length ? await tryMerge(session, goal, { ...inTheWay, edited: mergeable }) : undefined;
  const isClean = conflictsOf(bring)?.length === 0;
  const others = [...new Set([...newer, ...ignored])].filter((path) => !bring || !mergeable.includes(path));
  const files = [...others, ...(bring && !isClean ? mergeable : [])].sort();
  if (!files.length) return { bring };
  const choices = [...(bring && !isClean ? ['merge' as const] : []), 'keepNewer', 'overwrite'] as const;
  const choice = await session.ask({ kind: 'newerChanges', files, choices }, stampFiles(files, snapshot));
  if (choice === 'merge') return { bring, kept: others };
  return { bring: isClean ? bring : undefined, kept: choice === 'keepNewer' ? files : [] };
}
