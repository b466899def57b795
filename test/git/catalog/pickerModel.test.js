const assert = require('node:assert/strict');
const { CommitDetails } = require('../../../src/git/catalog/commitDetails');
const { DeletedSearch } = require('../../../src/git/catalog/deletedSearch');
const { CatalogReader } = require('../../../src/git/catalog/catalog');
const { openGit } = require('../../../src/git/git');
const { resolve } = require('../../../src/resolve/resolve');
const { PickerModel } = require('../../../src/ui/picker/pickerModel');
const { SubjectSearch } = require('../../../src/ui/repositories/subjectSearch');
const { scopeOf } = require('../../support/box');
const { Repository } = require('../../support/repository');

/** The parts of an open repository that need no editor. */
async function open(repo) {
  const git = await openGit({ binary: 'git' }, repo.root);
  const scope = await scopeOf(repo);
  return {
    git,
    catalog: new CatalogReader(git),
    details: new CommitDetails(git),
    deleted: new DeletedSearch(git),
    subjects: new SubjectSearch(git),
    scope: async () => scope,
  };
}

/** Lists the text again as each detail arrives, as the box does. */
async function type(model, text) {
  const list = () => model.list({ text });
  await Promise.all(model.enrich(await list(), new AbortController().signal, list).map((part) => part.then(list)));
  return list();
}

describe("the box's listing", () => {
  const withBranch = () => Repository.create().side('feature/login', { a: '' });

  it('resolves a keystroke once, however many details arrive', async () => {
    const texts = [];
    const counting = (text, scope) => texts.push(text) && resolve(text, scope);
    const model = new PickerModel(await open(withBranch()), { resolve: counting, findsDeleted: true });
    await model.load();
    await type(model, 'l');
    texts.length = 0;
    for (const text of ['log', 'nothing.c']) await type(model, text);
    assert.deepEqual(texts, ['log', 'nothing.c']);
  });

  it('lists a folder that only a search of all history finds', async () => {
    const repo = Repository.create({ 'lib/a': 'a', b: 'b' });
    repo.commit({ 'lib/a': null });
    const model = new PickerModel(await open(repo), { resolve, findsDeleted: true });
    await model.load();
    assert.equal((await type(model, '-- lib')).resolution.first.label, 'lib');
  });

  it('switches every repository for any text that lands on the branch', async () => {
    const other = Repository.create();
    other.server('origin', 'feature/login');
    other.git('fetch', 'origin');
    const together = await Promise.all([withBranch(), other, Repository.create()].map(open));
    const model = new PickerModel(together[0], { resolve, together });
    await model.load();
    for (const text of ['feature/login', 'login', 'git checkout feature/login', '* feature/login', 'feature/lgoin']) {
      const { branch, switches } = (await type(model, text)).switchAll;
      assert.deepEqual([branch, ...switches.map(({ action }) => action.kind)], ['feature/login', 'switch', 'create']);
    }
    for (const text of ['', '-d feature/login', '-b new feature/login', 'delete feature/login'])
      assert.equal((await type(model, text)).switchAll, undefined, text);
  });
});
