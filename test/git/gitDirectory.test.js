// Under reftable, refs and reflogs have no files, and hooks can be defined in config. So git is asked for them.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { projectRoot } = require('../../scripts/setup/run');

/** The files that may name a path in the git directory, how often, and why. */
const ALLOWED = {
  'checkout/backup/location.ts': [14, 'our own folder'],
  'checkout/checks/checks.ts': [1, 'index.lock'],
  'checkout/perform.ts': [1, 'as a key'],
  'git/catalog/catalog.ts': [16, "file times, reftable's too"],
  'checkout/worktrees/folder.ts': [3, "the repository's name"],
  'git/catalog/lastFetch.ts': [5, 'file times, and our own folder'],
  'git/catalog/position.ts': [10, "file times, reftable's too"],
  'git/commands/config.ts': [2, 'file times'],
  'git/commands/damage.ts': [15, 'refs that git cannot read'],
  'git/commands/diff.ts': [1, 'handed to git'],
  'git/commands/download.ts': [1, "Git LFS's folder"],
  'git/catalog/trialMerges.ts': [1, 'the objects, which a temporary repository borrows'],
  'git/commands/entries.ts': [1, 'the index'],
  'git/commands/hooks.ts': [1, 'a hook file beside those in config'],
  'git/commands/objects.ts': [1, 'packs'],
  'git/commands/operation.ts': [14, "an operation's files"],
  'git/commands/scratch.ts': [4, 'our own folder, the index, and handed to git'],
  'git/commands/submodules.ts': [1, 'whether it lies inside the submodule'],
  'git/commands/worktrees.ts': [25, "other work trees' operations, locks and links"],
  'git/git.ts': [10, 'where it is found'],
  'ui/commands/rescueCommand.ts': [2, 'as a key'],
  'ui/repositories/repository.ts': [3, "a watcher, reftable's too"],
  'ui/repositories/switchAll.ts': [2, 'as a key'],
};

describe('the git directory', () => {
  it('is named only in the listed places', () => {
    const src = path.join(projectRoot, 'src');
    const counts = fs.readdirSync(src, { recursive: true }).flatMap((file) => {
      const code = file.endsWith('.ts') ? fs.readFileSync(path.join(src, file), 'utf8') : '';
      const count = code.match(/\b(gitDir|commonDir)\b|\b(own|shared|firstLine|readFirstLine)\(|--git-path/g)?.length;
      return count ? [[file.replaceAll(path.sep, '/'), count]] : [];
    });
    const surplus = counts.filter(([file, count]) => count > (ALLOWED[file]?.[0] ?? 0));
    assert.deepEqual(surplus, []);
  });
});
