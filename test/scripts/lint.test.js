const assert = require('node:assert/strict');
const path = require('node:path');
const { findBreach, findCycle } = require('../../scripts/lint/rules');
const { projectRoot } = require('../../scripts/setup/run');

describe('the order of imports', () => {
  for (const [file, source, verdict, typesOnly = false] of [
    ['checkout/switch/a', '../backup/b', 'allowed'],
    ['checkout/backup/a', '../switch/b', 'refused'],
    ['checkout/backup/a', '../switch/b', 'refused', true],
    ['checkout/backup/a', '../outcome', 'allowed'],
    ['checkout/backup/a', '../perform', 'refused'],
    ['checkout/outcome', './backup/b', 'refused'],
    ['checkout/outcome', './backup/b', 'allowed', true],
    ['checkout/unlisted/a', '../outcome', 'refused'],
    ['checkout/perform', '../ui/text/b', 'refused'],
    ['checkout/perform', 'vscode', 'refused'],
    ['git/commands/a', '../../resolve/refs/b', 'refused'],
    ['resolve/rows/a', 'node:fs', 'refused'],
    ['ui/text/a', '../../extension', 'refused'],
    ['extension', './ui/lazy', 'allowed'],
  ]) {
    it(`has ${source}${typesOnly ? "'s types" : ''} ${verdict} in ${file}`, () => {
      const breach = findBreach(path.join(projectRoot, 'src', `${file}.ts`), source, typesOnly);
      assert.equal(breach ? 'refused' : 'allowed', verdict);
    });
  }

  it('refuses a cycle, even one of types through another file', () => {
    const file = path.join(projectRoot, 'src', 'resolve', 'catalog.ts');
    assert.match(findCycle(file, './candidate'), /catalog → resolve\/candidate → resolve\/action → resolve\/catalog/);
    assert.equal(findCycle(file, './search/nameList'), undefined);
  });
});
