// Loads names in the background, so that the picker opens full.
import { setTimeout } from 'node:timers/promises';
import type { Disposable } from 'vscode';
import type { Repositories } from './repositories/repositories';
import type { Repository } from './repositories/repository';

/** Reading again waits until changes have paused for this long, so that it does not compete with a switch. */
const QUIET_MS = 500;

/**
 * Keeps the active repository's names and first rows in memory, so that the picker opens full. The index changes too
 * often to follow, so files are read once on each branch and otherwise when the picker opens.
 */
export function keepWarm(repositories: Repositories): Disposable {
  const filesReadOn = new WeakMap<Repository, string>();
  let changes = 0;
  return repositories.onDidChange(async () => {
    const { active } = repositories;
    if (!active) return;
    const change = ++changes;
    try {
      // At start-up the Git extension will soon keep the extension host busy for seconds, so refs cannot wait.
      if (!filesReadOn.has(active)) await active.catalog.read('refs');
      await setTimeout(QUIET_MS);
      if (change !== changes) return;
      const { branch = '' } = (await active.catalog.read('local')).head;
      const { prepareEmptyBox, precompileSearch } = await import('./lazy');
      await prepareEmptyBox(active);
      if (filesReadOn.get(active) === branch) return;
      filesReadOn.set(active, branch);
      await active.catalog.read('all');
      await precompileSearch(active);
    } catch {
      // The picker reads again, and reports it.
    }
  });
}
