// Checks a submodule out, moves it or removes it. None is forced, so one with work in the way stays as it is.
import { commitAt, sameHead } from '../../git/commands/head';
import {
  checkOutSubmodule,
  fetchSubmodule,
  openSubmodule,
  readSubmoduleHead,
  removeSubmodule,
  updateNested,
} from '../../git/commands/submodules';
import { isDirty } from '../../git/commands/status';
import { switchTo } from '../../git/commands/switch';
import type { Git } from '../../git/git';
import type { SubmoduleChange } from '../change';
import { messageOf } from '../outcome';
import type { Session } from '../session';

/** Returns false if work inside keeps it as it is. */
async function move(git: Git, { path, before = {}, after, init = false }: SubmoduleChange): Promise<boolean> {
  if (!sameHead((await readSubmoduleHead(git, path)) ?? {}, before)) return false;
  if (!before.oid) await checkOutSubmodule(git, path, init);
  const inner = await openSubmodule(git, path);
  if (!inner) return true;
  if (!after) return !(await isDirty(inner)) && removeSubmodule(git, path).then(() => true);
  if (!(await commitAt(inner, after.oid!))) await fetchSubmodule(inner, after.oid!);
  await switchTo(inner, after);
  const now = await readSubmoduleHead(git, path);
  if (now?.branch !== after.branch || (!after.branch && now?.oid !== after.oid)) return false;
  await updateNested(inner);
  return true;
}

/** Returns the change as it really went, or nothing if the submodule stayed. */
export async function moveSubmodule({ git, incidents }: Session, change: SubmoduleChange): Promise<SubmoduleChange[]> {
  const { path, before } = change;
  try {
    if (!(await move(git, change))) incidents.shortfalls.push({ kind: 'submoduleHasWork', path });
  } catch (error) {
    incidents.shortfalls.push({ kind: 'submoduleFailed', path, detail: messageOf(error) });
  }
  const after = await readSubmoduleHead(git, path).catch(() => before);
  return sameHead(after ?? {}, before ?? {}) ? [] : [{ ...change, after }];
}
