import type { Disposable } from 'vscode';
import type { Repositories } from './repositories';
import type { Repository } from './repository';

/**
 * Keeps the active repository's names in memory, so that the picker opens full. The index changes too often to follow,
 * so files are read once here and then only when the picker opens.
 */
export function keepWarm(repositories: Repositories): Disposable {
  const warmed = new WeakSet<Repository>();
  return repositories.onDidChange(async () => {
    const { active } = repositories;
    if (!active) return;
    const isFirst = !warmed.has(active);
    warmed.add(active);
    try {
      await active.catalog.read(isFirst ? 'all' : 'refs');
    } catch {
      // The picker reads again, and reports it.
    }
  });
}
