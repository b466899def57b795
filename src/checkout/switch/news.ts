// What is worth telling after a switch. It is read once the switch is over, so that nothing waits for it.
import { readUpstreamDistance } from '../../git/commands/branches';
import type { Distance } from '../../git/commands/commits';
import { isRewritten } from '../../git/commands/rewritten';
import { type Stash, placeOf } from '../../git/commands/stash';
import { waitingOn } from '../../git/commands/waiting';
import { shortRefName, upstreamRef } from '../../resolve/refs/upstream';
import type { Backup } from '../backup/format';
import { ofKind } from '../change';
import { findUnstashed } from '../edits/unstashed';
import type { Moved, Result } from '../outcome';
import type { Context } from '../session';
import { lockFilesAmong } from './lockFiles';
import { type NewAddress, findNewAddresses } from './submoduleAddresses';

/** A branch against its upstream. There is no distance when the upstream is gone. */
export interface UpstreamStatus {
  readonly upstream: string;
  readonly distance?: Distance;
  /** It was force-pushed, and the branch has no commit of the user's own. */
  readonly isRewritten?: boolean;
}

export interface SwitchNews {
  readonly upstream?: UpstreamStatus;
  /** The changes that still wait here, latest first. */
  readonly waiting: readonly Stash[];
  /** The backup of changes that were left here, and whose stash somebody has taken since. */
  readonly unstashed?: Backup;
  readonly lockFiles: readonly string[];
  readonly addresses: readonly NewAddress[];
}

/** A branch that has just been made is where the user wanted it. */
async function readUpstreamStatus(
  { git, catalog }: Context,
  { head, backups }: Moved & Result,
): Promise<UpstreamStatus | undefined> {
  const { branch, oid } = head;
  const isNew = backups.some(({ changes }) =>
    ofKind('ref', changes).some(({ name, before }) => name === branch && !before),
  );
  const ref = branch && oid && !isNew ? upstreamRef(branch, await catalog.config.current()) : undefined;
  if (!ref) return undefined;
  const distance = await readUpstreamDistance(git, branch!);
  const status = { upstream: shortRefName(ref), distance };
  return distance?.ahead && (await isRewritten(git, oid!, ref)) ? { ...status, isRewritten: true } : status;
}

export async function readSwitchNews(context: Context, moved: Moved & Result): Promise<SwitchNews> {
  const place = placeOf(moved.head);
  const waiting = waitingOn(place, await context.catalog.listStashes()).map(({ stash }) => stash);
  const isReturn = placeOf(moved.from) !== place && !waiting.length && !moved.restored;
  const arrival = isReturn ? moved.backups.at(-1) : undefined;
  return {
    upstream: await readUpstreamStatus(context, moved).catch(() => undefined),
    waiting,
    unstashed: arrival && (await findUnstashed(context.git, arrival)),
    lockFiles: lockFilesAmong(moved.changed),
    addresses: await findNewAddresses(context.git, await context.catalog.config.current(), moved),
  };
}
