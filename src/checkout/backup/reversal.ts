// An Undo names the step that it reverses, and so do the Redo of it and each Undo after that.
import type { Git } from '../../git/git';
import type { Label } from '../change';
import type { Backup } from './format';
import { nameOf, readBackups } from './store';

/** The label of the step that reverses this one. It always names the first step of the chain. */
export function reversalOf(backup: Backup): Label {
  const { step = nameOf(backup), way } = backup.label.reverses ?? {};
  return { ...backup.label, reverses: { step, way: way === 'undo' ? 'redo' : 'undo' } };
}

/** Whether the latest Undo or Redo of its chain has gone the way that reversing this step would. */
export async function isUndone(git: Git, backup: Backup): Promise<boolean> {
  const wanted = reversalOf(backup).reverses!;
  for await (const { time, label } of readBackups(git)) {
    if (time <= backup.time) break;
    if (label.reverses?.step === wanted.step) return label.reverses.way === wanted.way;
  }
  return false;
}
