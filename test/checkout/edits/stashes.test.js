// Every stash is a row, and only the changes that were left on this very branch come back by themselves.
const assert = require('node:assert/strict');
const { moveChanges, undoAll } = require('../../../src/checkout/perform');
const { findUndoable } = require('../../../src/checkout/undo/history');
const { secondActions } = require('../../../src/resolve/rows/secondActions');
const { checkout, contextFor, rowsFor, runTask, scopeOf } = require('../../support/box');
const { assertUndoes, kinds, lines, shop, switchTo } = require('../../support/examples');
const { Repository } = require('../../support/repository');
const { readState } = require('../../support/state');

const RESTORING = { settings: { waitingChanges: 'restore' } };

/** On `main`, with a stash from there and a later one from `topic`. */
function stashed() {
  const repo = shop().write({ 'b.txt': 'login\n', 'form.js': 'new\n' });
  repo.git('stash', '-qu', '-m', 'half done Login');
  repo.git('switch', '-q', 'topic');
  repo.write({ 'a.txt': lines({ 1: 'topic', 9: 'mine' }) }).git('stash', '-q');
  repo.git('switch', '-q', 'main');
  return repo;
}

async function stashRows(repo, text) {
  const { candidates, first } = await rowsFor(repo, text);
  const rows = candidates.filter(({ group }) => group === 'stash');
  return rows.map((row) => `${row === first ? '>' : ''}${row.label.replace(/:.*/, '')}`);
}

describe('a stash', () => {
  it('is found by its message, its branch or "stash", and highlighted only when stashes are asked for', async () => {
    const repo = stashed();
    for (const [text, rows] of Object.entries({
      login: ['half done Login'],
      'login half': ['half done Login'],
      topic: ['WIP on topic'],
      stash: ['>WIP on topic', 'half done Login'],
      'git stash pop': ['>WIP on topic', 'half done Login'],
      'stash login': ['>half done Login'],
      'stash@{1}': ['>half done Login'],
      'git checkout stash': [],
      '-b login': [],
      '': ['half done Login'],
    }))
      assert.deepEqual(await stashRows(repo, text), rows, text);
  });

  it('is restored onto any branch or discarded, each with Undo', async () => {
    const repo = stashed();
    const before = readState(repo);
    const restored = await checkout(repo, 'stash');
    assert.deepEqual([repo.branch, repo.read('a.txt')], ['main', lines({ 9: 'mine' })]);
    assert.deepEqual([restored.backups[0].label.from, restored.backups[0].label.target], ['topic', 'main']);
    await assertUndoes(repo, restored, before);

    const [discard] = secondActions((await rowsFor(repo, 'stash')).first, await scopeOf(repo));
    const discarded = await runTask(repo, discard);
    assert.match(repo.git('stash', 'list'), /^[^\n]*half done Login$/);
    await assertUndoes(repo, discarded, before);

    await checkout(repo, 'stash login');
    assert.deepEqual(repo.status(), [' M b.txt', '?? form.js']);
  });

  it("that is the user's own never comes back by itself", async () => {
    const repo = stashed();
    await switchTo(repo, 'topic', [], RESTORING);
    assert.deepEqual(repo.status(), []);
  });
});

describe('waiting changes', () => {
  async function leftOnFix() {
    const repo = shop();
    repo.git('switch', '-qc', 'fix');
    await switchTo(repo.write({ 'b.txt': 'mine\n' }), 'main', [], { flags: { leave: true } });
    return repo;
  }

  it('are only offered on a new branch that has the old name', async () => {
    const repo = await leftOnFix();
    repo.git('branch', '-D', 'fix');
    repo.git('branch', 'fix', 'topic');
    const { news } = await switchTo(repo, 'fix', [], { ...RESTORING, withNews: true });
    assert.deepEqual([repo.status(), news.waiting.length], [[], 1]);
  });

  it('come back on a branch that was renamed and has moved', async () => {
    const repo = await leftOnFix();
    repo.git('branch', '-m', 'fix', 'mend');
    repo.git('branch', '-f', 'mend', 'topic');
    await switchTo(repo, 'mend', [], RESTORING);
    assert.equal(repo.read('b.txt'), 'mine\n');
  });

  it('are named before their branch is deleted', async () => {
    const { asked } = await checkout(await leftOnFix(), 'delete fix');
    assert.deepEqual([asked[0].kind, asked[0].count, asked[0].waiting], ['deleteBranch', 0, 1]);
  });
});

describe('changes that do not stay as they are', () => {
  it('are named when git brings a deleted file back', async () => {
    const repo = shop().write({ 'a.txt': null, 'b.txt': null });
    const before = readState(repo);
    const result = await switchTo(repo, 'topic');
    assert.deepEqual([kinds(result), result.undeleted, repo.status()], [[], ['a.txt'], [' D b.txt']]);
    await assertUndoes(repo, result, before);
  });

  it('are named too when that file is one of many in its folder', async () => {
    const files = (text) => Object.fromEntries(Array.from({ length: 40 }, (_, at) => [`src/f${at}`, text]));
    const repo = Repository.create(files('one\n')).side('topic', files('two\n')).write({ 'src/f7': null });
    assert.deepEqual((await switchTo(repo, 'topic')).undeleted, ['src/f7']);
  });

  it('are taken along to another worktree, and back by one Undo', async () => {
    const repo = shop().write({ 'a.txt': lines({ 9: 'mine' }), 'notes.txt': 'notes\n', '.env': 'stays\n' });
    repo.git('worktree', 'add', '-q', '../along', 'topic');
    const other = new Repository(repo.path('../along'));
    const [before, contexts] = [readState(repo), [await contextFor(repo), await contextFor(other)]];
    const { kind } = await moveChanges(...contexts);
    assert.deepEqual(
      [kind, repo.status(), repo.read('.env'), repo.git('stash', 'list')],
      ['changesMoved', [], 'stays\n', ''],
    );
    assert.deepEqual([other.read('a.txt'), other.read('notes.txt')], [lines({ 1: 'topic', 9: 'mine' }), 'notes\n']);

    const steps = await Promise.all(
      contexts.map(async (context) => ({ context, backup: (await findUndoable(context.git))[0] })),
    );
    await undoAll(steps);
    assert.deepEqual([readState(repo), other.status()], [before, []]);
  });
});
