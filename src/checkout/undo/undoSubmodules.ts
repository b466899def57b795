// Takes the submodules that were updated with a switch back, where they are still as we left them.
import { sameHead } from '../../git/commands/head';
import { openSubmodule, updateNested, updateSubmodule } from '../../git/commands/submodules';
import { switchTo } from '../../git/commands/switch';
import { type Git, offline } from '../../git/git';
import type { Backup, SubmoduleChange } from '../backup/format';
import { readBackup } from '../backup/store';
import { readSubmoduleHead, removeIfClean } from '../switch/submodules';

/** Git refuses if work inside is in the way. */
async function goBack(git: Git, { path, before }: SubmoduleChange): Promise<void> {
  if (!before.oid) return removeIfClean(git, path);
  if (!(await openSubmodule(git, path))) await updateSubmodule(offline(git), path);
  const inner = (await openSubmodule(git, path))!;
  if ((await switchTo(inner, before)).code === 0) await updateNested(inner);
}

export async function undoSubmodules(
  git: Git,
  { folder }: Backup,
): Promise<{ moved: SubmoduleChange[]; kept: string[] }> {
  const [moved, kept]: [SubmoduleChange[], string[]] = [[], []];
  for (const change of (await readBackup(folder))?.submodules ?? []) {
    const { path, before, after } = change;
    const was = await readSubmoduleHead(git, path);
    if (sameHead(was, before) || (!was.oid && after.oid)) continue;
    const worked =
      sameHead(was, after) &&
      (await goBack(git, change).then(
        () => true,
        () => false,
      ));
    const now = await readSubmoduleHead(git, path);
    const isBack = now.branch === before.branch && (before.branch !== undefined || now.oid === before.oid);
    if (isBack) moved.push({ path, before: after, after: now });
    if (!isBack || !worked) kept.push(path);
  }
  return { moved, kept };
}
