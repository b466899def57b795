// Which branches count as merged. All of them are in one repository, and are judged together.
const assert = require('node:assert/strict');
const { finishedRowsIn } = require('../../support/box');
const { lines } = require('../../support/examples');
const { hasGit, itWithGit } = require('../../support/needs');
const { Repository } = require('../../support/repository');

/** Each case has a file and a branch of its name, which changes lines 1 and 5 in two commits. */
const CASES = {
  ancestor: [true, ({ git, name }) => git('merge', '-q', '--no-ff', '--no-edit', name)],
  squashed: [true, ({ squash }) => squash()],
  'squashed-and-rewritten': [true, ({ squash, edit }) => [squash(), edit({ 1: 'later' })]],
  'squashed-on-newer-lines': [true, ({ squash, edit }) => [edit({ 9: 'before' }), squash(), edit({ 1: 'later' })]],
  'squashed-with-a-changelog': [
    true,
    ({ repo, squash, edit }) => [edit({ 9: 'before' }), squash(() => repo.stage({ log: 'x' })), edit({ 5: 'later' })],
  ],
  'rebased-and-rewritten': [
    true,
    ({ git, name, edit }) => [edit({ 9: 'before' }), git('cherry-pick', `${name}~`, name), edit({ 5: 'later' })],
  ],
  'squashed-after-merging-main': [
    true,
    ({ git, edit, onBranch, squash }) => [
      edit({ 9: 'before' }),
      onBranch(() => git('merge', '-q', '--no-edit', 'main')),
      squash(),
      edit({ 1: 'later' }),
    ],
  ],
  'squashed-and-then-caught-up': [
    true,
    ({ git, squash, onBranch }) => [squash(), onBranch(() => git('merge', '-q', '--no-edit', 'main'))],
  ],
  'rebased-with-a-merge': [
    true,
    ({ git, name, edit, onBranch }) => [
      edit({ 9: 'before' }),
      onBranch(() => [git('merge', '-q', '--no-edit', 'main'), edit({ 3: 'after' })]),
      git('cherry-pick', `${name}~3`, `${name}~2`, name),
      edit({ 1: 'later' }),
    ],
  ],
  'in-two-pieces-with-a-rewrite-between': [
    true,
    ({ git, name, edit }) => [git('cherry-pick', '-x', `${name}~`), edit({ 1: 'later' }), git('cherry-pick', name)],
  ],
  'squashed-after-a-rename': [
    true,
    ({ repo, git, name, squash }) => [
      git('mv', name, `${name}.new`),
      git('commit', '-qm', 'Rename'),
      squash(),
      repo.commit({ [`${name}.new`]: 'later\n' }),
    ],
  ],
  'squashed-without-its-own-debugging': [
    true,
    ({ edit, onBranch, squash }) => [onBranch(() => [edit({ 7: 'debug' }), edit({ 7: 'line 7' })]), squash()],
  ],
  'with-a-merge-driver-that-keeps-ours': [
    false,
    ({ repo, git, name, edit }) => [
      git('config', 'merge.ours.driver', 'true'),
      repo.commit({ '.gitattributes': `${name} merge=ours\n` }),
      edit({ 9: 'mine' }),
    ],
  ],
  'the-same-edit-elsewhere': [false, ({ edit }) => edit({ 3: 'mine', 7: 'mine too' })],
  'line-taken-back-since': [false, ({ squash, onBranch, edit }) => [squash(), onBranch(() => edit({ 5: 'line 5' }))]],
  'line-taken-back-since-a-rebase': [
    false,
    ({ git, name, onBranch, edit }) => [
      edit({ 9: 'before' }),
      git('cherry-pick', `${name}~`, name),
      onBranch(() => edit({ 5: 'line 5' })),
    ],
  ],
  'line-taken-back-before-merging-a-stale-main': [
    false,
    ({ git, squash, onBranch, edit }) => [
      edit({ 9: 'before' }),
      squash(),
      onBranch(() => [edit({ 5: 'line 5' }), git('merge', '-q', '--no-edit', 'main~')]),
    ],
  ],
  open: [false, () => {}],
  'half-picked': [false, ({ git, name }) => git('cherry-pick', `${name}~`)],
  'committed-to-since': [false, ({ squash, onBranch, edit }) => [squash(), onBranch(() => edit({ 9: 'more' }))]],
  'indented-since': [false, ({ squash, onBranch, edit }) => [squash(), onBranch(() => edit({ 1: '  mine' }))]],
  'file-removed-since': [
    false,
    ({ repo, squash, onBranch }) => [
      onBranch(() => repo.commit({ extra: 'x' })),
      squash(),
      onBranch(() => repo.commit({ extra: null })),
    ],
  ],
  'taken-back': [false, ({ onBranch, edit }) => onBranch(() => edit({ 1: 'line 1', 5: 'line 5' }))],
  'other-binary': [
    false,
    ({ repo, squash, onBranch }) => [
      onBranch(() => repo.commit({ bin: '\0one' })),
      squash(),
      onBranch(() => repo.commit({ bin: '\0two' })),
    ],
  ],
};

describe('a branch', () => {
  const names = Object.keys(CASES);
  let repo, states, objects;
  const statesIn = async (where) => new Map((await finishedRowsIn(where)).map(({ name, state }) => [name, state]));

  before(async () => {
    repo = Repository.create(Object.fromEntries(names.map((name) => [name, lines()])));
    const git = (...args) => repo.git(...args);
    for (const name of names) {
      const edit = (changed) => {
        const text = repo
          .read(name)
          .replace(/.*\n/g, ((at) => (line) => (++at in changed ? `${changed[at]}\n` : line))(0));
        repo.commit({ [name]: text }, `Edit ${name} on ${repo.branch}`);
      };
      const onBranch = (work) => [git('switch', '-q', name), work(), git('switch', '-q', 'main')];
      const squash = (more) => [git('merge', '-q', '--squash', name), more?.(), git('commit', '-qm', 'Squash')];
      git('branch', name);
      onBranch(() => [edit({ 1: 'mine' }), edit({ 5: 'mine too' })]);
      CASES[name][1]({ repo, git, name, edit, onBranch, squash });
    }
    objects = repo.git('count-objects', '-v');
    states = await statesIn(repo);
  });

  for (const [name, [isMerged]] of Object.entries(CASES)) {
    const expected = name === 'ancestor' || hasGit('2.39') ? 'merged' : 'unproved';
    if (isMerged) it(`is ${expected}: ${name}`, () => assert.equal(states.get(name), expected));
    else it(`is not merged: ${name}`, () => assert.notEqual(states.get(name), 'merged'));
  }

  it('is judged without writing an object', () => assert.equal(repo.git('count-objects', '-v'), objects));

  const itProving = itWithGit('2.39', 'merge-tree --stdin');
  const cloneWith = (folder, ...options) => {
    repo.git('config', 'uploadpack.allowFilter', 'true');
    repo.git('clone', '-q', '--no-checkout', ...options, `file://${repo.root}`, folder);
    const clone = new Repository(repo.path(folder));
    for (const name of names) clone.git('branch', name, `origin/${name}`);
    return clone;
  };

  itProving('is judged without a download in a clone that has no blobs', async () => {
    const clone = cloneWith('../partial', '--filter=blob:none');
    const before = clone.git('count-objects', '-v');
    const found = await statesIn(clone);
    const wrong = names.filter((name) => found.get(name) === 'merged' && !CASES[name][0]);
    assert.deepEqual([wrong, clone.git('count-objects', '-v')], [[], before]);
    assert.equal(found.get('squashed-and-rewritten'), 'merged');
  });

  itProving('is judged in a shallow clone, whatever its folder is called', async () => {
    const found = await statesIn(cloneWith('../shallow é #1', '--depth=30', '--no-single-branch'));
    assert.equal(found.get('squashed-without-its-own-debugging'), 'merged');
  });

  itProving('is judged where objects are named by SHA-256, and beside a submodule that both sides moved', async () => {
    const other = Repository.create({ a: 'a\n' }, ['--object-format=sha256']).side('done', { b: 'b\n' });
    const link = (digit) => [
      other.git('update-index', '--add', '--cacheinfo', `160000,${digit.repeat(64)},lib`),
      other.git('commit', '-qm', `Move lib to ${digit}`),
    ];
    link('1');
    other.git('switch', '-qc', 'open');
    link('2');
    other.git('switch', '-q', 'main');
    link('3');
    other.commit({ b: 'b\n' });
    assert.deepEqual([...(await statesIn(other))], [['done', 'merged']]);
  });
});
