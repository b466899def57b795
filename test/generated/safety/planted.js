// Faults that the property must catch. Each wraps the real product.
const fs = require('node:fs');
const path = require('node:path');
const { Repository } = require('../../support/repository');

const NOTHING = { backups: [], conflicts: [], overwritten: [], keptFiles: [], kept: [] };

/** The product, with `spoil` run after each task. */
const spoiling = (spoil) => (product) => ({
  ...product,
  async perform(context, task) {
    const result = await product.perform(context, task);
    spoil(result, new Repository(context.git.root), task);
    return result;
  },
});

const removing = (name, isDue) =>
  spoiling((result, _repo, task) => {
    for (const { folder } of isDue(task) ? result.backups : [])
      fs.rmSync(path.join(folder, name), { recursive: true, force: true });
  });

/** By name: how it is planted, and what the failure has to say. */
const PLANTED = {
  'an action that is always cancelled': [
    (product) => ({ ...product, perform: async () => ({ ...NOTHING, kind: 'cancelled' }) }),
    /ended as/,
  ],
  'an action that does nothing, and says that nothing had to change': [
    (product) => ({ ...product, perform: async () => ({ ...NOTHING, kind: 'unchanged' }) }),
    /./,
  ],
  'an Undo that does nothing': [
    (product) => ({ ...product, undoAll: async () => [{ ...NOTHING, kind: 'undone' }] }),
    /./,
  ],
  'a deletion without a backup of its commits': [
    removing('commits.pack', ({ kind }) => kind === 'deleteBranches'),
    /commits were lost/,
  ],
  'a discard without a backup of its files': [removing('files', () => true), /lost/],
  'a Cancel that unstages the work': [
    spoiling(({ kind }, repo) => kind === 'cancelled' && repo.tryGit('read-tree', 'HEAD')),
    /./,
  ],
};

module.exports = { PLANTED };
