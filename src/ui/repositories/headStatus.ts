// Reads where a repository is, also when git cannot tell.
import { findDamage } from '../../git/commands/damage';
import type { HeadStatus } from '../text/headText';
import type { Repository } from './repository';

/** Undefined if it cannot be read; the log says why. */
export async function readHeadStatus({ catalog, git }: Repository): Promise<HeadStatus | undefined> {
  const state = await catalog.localState.current().catch(() => undefined);
  const damage = state?.head.oid === undefined ? await findDamage(git) : undefined;
  return damage ? { head: { branch: damage.branch }, isDamaged: true } : state;
}
