// Loads names in the background, so that the picker opens full.
import { setTimeout } from 'node:timers/promises';
import type { Disposable } from 'vscode';
import type { Repositories } from './repositories/repositories';
import type { Repository } from './repositories/repository';

/** The long lists wait this long, so that a picker opened during start-up gets its first rows before them. */
const START_UP_MS = 1000;

/**
 * Keeps the active repository's names and first rows in memory, so that the picker opens full. The index changes too
 * often to follow, so files are read once on each branch and otherwise when the picker opens.
 */
export function keepWarm(repositories: Repositories): Disposable {
  const filesReadOn = new WeakMap<Repository, string>();
  return repositories.onDidChange(async () => {
    const { active } = repositories;
    if (!active) return;
    try {
      const { branch = '' } = (await active.catalog.read('local')).head;
      if (!filesReadOn.has(active)) await setTimeout(START_UP_MS);
      if (active !== repositories.active) return;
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
