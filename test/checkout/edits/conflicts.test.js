// Conflicts after Bring: the way back, the merge editor's own text, and taking a side.
const assert = require('node:assert/strict');
const { listConflicts } = require('../../../src/checkout/edits/conflicts');
const { contextFor, runTask, undo } = require('../../support/box');
const { assertUndoes, kinds, lines, shop, switchTo } = require('../../support/examples');
const { Repository } = require('../../support/repository');
const { readState } = require('../../support/state');

/** The first line conflicts, and the last merges. */
async function conflicted(ending = '\n') {
  const repo = shop().side('other', { 'other.txt': 'other\n' });
  if (ending !== '\n') repo.git('config', 'core.autocrlf', 'true');
  repo.write({ 'a.txt': lines({ 1: 'mine', 9: 'mine too' }).replaceAll('\n', ending), 'b.txt': 'beside\n' });
  const before = readState(repo);
  const brought = await switchTo(repo, 'topic', ['bring']);
  assert.deepEqual(brought.conflicts, ['a.txt']);
  return { repo, before, brought, opened: lines({ 9: 'mine too' }).replaceAll('\n', ending) };
}

const neverSaved = (text) => ({ 'a.txt': Object.assign(() => assert.fail('It was saved.'), { text }) });

describe("Bring's conflicts", () => {
  const WAYS = {
    'going back': ({ repo }, options) => switchTo(repo, 'main', [], options),
    Undo: ({ repo, brought }, options) => undo(repo, brought, options),
  };
  for (const [way, goBack] of Object.entries(WAYS)) {
    const assertBack = async (state, options) => {
      assert.deepEqual(kinds(await goBack(state, options)), []);
      assert.deepEqual(readState(state.repo), state.before);
    };

    it(`leave the changes as they were after ${way}`, async () => assertBack(await conflicted()));

    it(`need no reflog for ${way}`, async () => {
      const state = await conflicted();
      state.repo.git('reflog', 'expire', '--expire=now', '--all');
      assert.deepEqual(kinds(await goBack(state)), []);
      assert.equal(state.repo.read('a.txt'), lines({ 1: 'mine', 9: 'mine too' }));
    });

    it(`lose the merge editor's unsaved text by ${way}`, async () => {
      const state = await conflicted();
      const unsaved = neverSaved(state.opened);
      await assertBack(state, { unsaved });
      assert.deepEqual(unsaved, {});
    });

    it(`count as untouched for ${way} when auto save has written that text, with CRLF`, async () => {
      const state = await conflicted('\r\n');
      state.repo.write({ 'a.txt': state.opened });
      await assertBack(state);
    });

    it(`are asked about before ${way} once the user has written in them`, async () => {
      const state = await conflicted();
      const touched = readState(state.repo.write({ 'a.txt': lines({ 1: 'both', 9: 'mine too' }) }));
      const { kind, asked } = await goBack(state);
      assert.deepEqual([kind, asked[0].choices], ['cancelled', ['showConflicts', 'markResolved', 'discard']]);
      assert.deepEqual(readState(state.repo), touched);
    });
  }

  it('give back a folder that stood in the place of a skip-worktree file', async () => {
    const repo = shop();
    repo.git('update-index', '--skip-worktree', 'a.txt');
    const before = readState(repo.write({ 'a.txt': null }).write({ 'a.txt/notes': 'mine\n' }));
    await assertUndoes(repo, await switchTo(repo, 'topic', ['bring']), before);
  });

  it('are back after an Undo of the way back', async () => {
    const { repo } = await conflicted();
    const during = readState(repo);
    await assertUndoes(repo, await switchTo(repo, 'main'), during);
  });

  it("are not offered to be marked as resolved with the merge editor's text, saved or not", async () => {
    const { repo, opened } = await conflicted();
    const whileUnsaved = await switchTo(repo, 'other', [], { unsaved: neverSaved(opened) });
    const onceSaved = await switchTo(repo.write({ 'a.txt': opened }), 'other');
    for (const { asked } of [whileUnsaved, onceSaved]) assert.deepEqual(asked[0].choices, ['showConflicts', 'discard']);
  });

  describe('that are not in text', () => {
    async function withoutText() {
      const repo = Repository.create({ 'gone.txt': 'base\n', 'logo.png': '\0base', 'a.txt': 'base\n' });
      repo.side('topic', { 'gone.txt': null, 'logo.png': '\0topic', 'a.txt': 'topic\n' });
      await switchTo(repo.write({ 'gone.txt': 'mine\n', 'logo.png': '\0mine', 'a.txt': 'mine\n' }), 'topic', ['bring']);
      return repo;
    }

    it('are told from those that are', async () => {
      assert.deepEqual(await listConflicts((await contextFor(await withoutText())).git), [
        { path: 'a.txt', missing: [], isText: true },
        { path: 'gone.txt', missing: ['ours'], isText: false },
        { path: 'logo.png', missing: [], isText: false },
      ]);
    });

    it('are resolved by taking either side, with Undo', async () => {
      const repo = await withoutText();
      const before = readState(repo);
      for (const [path, side, text, status] of [
        ['gone.txt', 'ours', undefined, undefined],
        ['gone.txt', 'theirs', 'mine\n', 'A  gone.txt'],
        ['logo.png', 'ours', '\0topic', undefined],
        ['logo.png', 'theirs', '\0mine', 'M  logo.png'],
      ]) {
        const result = await runTask(repo, { kind: 'takeSide', path, side });
        assert.deepEqual([repo.read(path), repo.status().find((line) => line.endsWith(path))], [text, status]);
        await assertUndoes(repo, result, before);
      }
    });
  });
});
