import type { Restore, Start } from '../action';
import type { Candidate } from '../candidate';
import type { Scene } from '../catalog';
import type { PathReading } from './paths';
import type { Command } from '../request';

/** The restore that git would do for this command. */
export function restoreEffect(source: Start | undefined, paths: readonly PathReading[], command: Command): Restore {
  const { ours, theirs, merge, conflictStyle, patch = false, overlay, staged = false, worktree } = command.options;
  const isRestore = command.verb === 'restore';
  const side = ours ? 'ours' : theirs ? 'theirs' : merge || conflictStyle ? 'conflict' : undefined;
  return {
    kind: 'restore',
    source,
    pathspecs: paths.map((path) => path.pathspec),
    staged: isRestore ? staged : source !== undefined,
    worktree: isRestore ? (worktree ?? !staged) : true,
    overlay: overlay ?? (!isRestore && !patch),
    patch,
    side: source ? undefined : side,
    conflictStyle,
  };
}

export function restoreRow(paths: readonly PathReading[], effect: Restore, match: Candidate['match']): Candidate {
  const label = paths.map((path) => path.label).join(', ');
  return { match, group: paths.length === 1 ? paths[0]!.kind : 'paths', label, effect };
}

function holdsConflict({ kind, label }: PathReading, { conflicts }: Scene): boolean {
  if (kind === 'paths') return conflicts.size > 0;
  return conflicts.has(label) || conflicts.firstUnder(label === '.' ? '' : label) !== undefined;
}

/** The rows for paths taken from the index: one, or one per way to settle a conflict. */
export function indexRows(
  paths: readonly PathReading[],
  command: Command,
  scene: Scene,
  match: Candidate['match'],
): Candidate[] {
  const effect = restoreEffect(undefined, paths, command);
  const plain = restoreRow(paths, effect, match);
  if (effect.side || effect.patch || command.options.force || !paths.some((path) => holdsConflict(path, scene)))
    return [plain];
  const sides = (['ours', 'theirs', 'conflict'] as const).map((side) => restoreRow(paths, { ...effect, side }, match));
  return plain.group === 'file' ? sides : [plain, ...sides];
}

/** The rows for paths taken from a revision: two, when files added since could be kept or removed. */
export async function revisionRows(
  source: Start,
  paths: readonly PathReading[],
  command: Command,
  scene: Scene,
): Promise<Candidate[]> {
  const effect = restoreEffect(source, paths, command);
  const row = restoreRow(paths, effect, 'exact');
  const addedSince =
    row.group === 'file' || effect.patch ? 0 : await scene.lookup.countAddedSince(source.rev, effect.pathspecs);
  if (addedSince === 0) return [row];
  const other = { ...row, effect: { ...effect, overlay: !effect.overlay } };
  return (command.options.overlay === undefined ? [row, other] : [row]).map((each) => ({ ...each, addedSince }));
}
