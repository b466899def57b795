// What follows a switch by itself: submodules are updated if git's config says so, and waiting changes come back.
import { setTimeout as delay } from 'node:timers/promises';
import { workspace } from 'vscode';
import { joinGroup } from '../../checkout/backup/group';
import { findUnstashed } from '../../checkout/edits/unstashed';
import type { Moved, Result } from '../../checkout/outcome';
import { type Task, perform } from '../../checkout/perform';
import { type Stash, placeOf } from '../../git/commands/stash';
import { offline } from '../../git/git';
import { SEND_DELAY_MS } from '../feedback/sendDelay';
import type { Repository } from '../repositories/repository';
import type { AfterSwitch } from '../text/outcomeText';
import { contextFor } from './editorUser';
import { lockFilesAmong } from './lockFiles';

/** One that the branch lacks goes only where git would remove it. */
export function submodulesTask({ submodules, updateSubmodules, backups }: Moved & Result): Task {
  return {
    kind: 'submodules',
    submodules: submodules.filter(({ isRemoved }) => updateSubmodules ?? !isRemoved),
    backup: backups.at(-1),
  };
}

/** Undefined if the changes still wait and nothing was touched. */
async function restoreUnasked(repository: Repository, stash: Stash, moved: Result): Promise<Result | undefined> {
  const context = contextFor(repository);
  const user = { ...context.user, choose: () => Promise.resolve(undefined) };
  const task: Task = { kind: 'restoreChanges', stash, unasked: true };
  const result = await perform({ ...context, git: offline(context.git), user }, task);
  if (result.kind === 'failed' && result.unfinished) return result;
  if (result.kind !== 'changesRestored') return undefined;
  // The user did one thing, so one Undo takes back both.
  for (const backup of result.backups) await joinGroup(backup, moved.backups.at(-1)!);
  return result;
}

export async function runAfterSwitch(repository: Repository, moved: Moved & Result): Promise<AfterSwitch> {
  const settings = workspace.getConfiguration('guidedCheckout', repository.uriOf(''));
  const place = placeOf(moved.head);
  const waiting = (await repository.catalog.waiting()).find((each) => each.place === place)?.stash;
  const isReturn = placeOf(moved.from) !== place;
  const stash = isReturn && settings.get('waitingChanges') !== 'ask' ? waiting : undefined;
  const updates = moved.submodules.length > 0 && moved.updateSubmodules === true;
  // The status bar goes first.
  if (stash || updates) await delay(SEND_DELAY_MS);
  const updated = updates ? await perform(contextFor(repository), submodulesTask(moved)) : undefined;
  const restored = stash && (await restoreUnasked(repository, stash, moved));
  const arrival = isReturn && !waiting ? moved.backups.at(-1) : undefined;
  return {
    unstashed: arrival && (await findUnstashed(repository.git, arrival)),
    updated,
    restored,
    stillWaiting: restored ? undefined : waiting,
    staleSubmodules:
      moved.updateSubmodules === undefined
        ? moved.submodules.flatMap(({ path, isRemoved }) => (isRemoved ? [] : path))
        : [],
    lockFiles: settings.get('lockFileNotice', true) ? lockFilesAmong(moved.changed) : [],
  };
}
