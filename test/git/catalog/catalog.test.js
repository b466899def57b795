const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { CatalogReader } = require('../../../src/git/catalog/catalog');
const { longestWord } = require('../../../src/git/catalog/refReader');
const { openGit } = require('../../../src/git/git');
const { EarlyRefs } = require('../../../src/ui/picker/earlyRefs');
const { itWithRefFiles } = require('../../support/needs');
const { Repository } = require('../../support/repository');

/** A reader that has read everything, in a repository whose files are too old to be in doubt. */
async function settledReader(repo) {
  const gitDir = repo.path('.git');
  // Never a multiple of 10 ms, which the reader would take for the clock of a FAT disk.
  const past = new Date(Math.floor(Date.now() / 1000) * 1000 - 60_505);
  const files = fs.readdirSync(gitDir, { recursive: true }).map((file) => path.join(gitDir, file));
  for (const file of [...files, process.env.GIT_CONFIG_GLOBAL]) fs.utimesSync(file, past, past);
  const commands = [];
  const reader = new CatalogReader(
    await openGit({ binary: 'git', log: ({ command }) => commands.push(command) }, repo.root),
  );
  await reader.read('all');
  commands.length = 0;
  return { reader, commands };
}

function busyRepository() {
  const repo = Repository.create();
  const server = repo.server('origin', 'old/packed');
  repo.git('fetch', '-q', 'origin');
  repo.git('branch', 'team/packed');
  repo.git('pack-refs', '--all');
  repo.git('branch', 'team/loose');
  return Object.assign(repo, { origin: server });
}

describe('the catalog', () => {
  it('starts no process while nothing changes', async () => {
    const { reader, commands } = await settledReader(busyRepository());
    await reader.read('all');
    assert.deepEqual(commands, []);
  });

  // Reftable has one file for all refs, so it cannot tell which kind has changed.
  itWithRefFiles('does not read remote branches or files again for a new local branch', async () => {
    const repo = busyRepository();
    const { reader } = await settledReader(repo);
    const before = await reader.read('all');
    repo.git('branch', 'new');
    const after = await reader.read('all');
    assert.deepEqual(
      [after.local === before.local, after.remote === before.remote, after.files === before.files],
      [false, true, true],
    );
  });

  itWithRefFiles('gives the later stages too while they are still true, and never reads them unasked', async () => {
    const repo = busyRepository();
    const { reader, commands } = await settledReader(repo);
    const known = async () => {
      const { stage, remote, files } = await reader.read('local');
      return [stage, remote.has('origin/old/packed'), files.has('readme.txt')];
    };
    assert.deepEqual(await known(), ['all', true, true]);
    repo.stage({ new: '' });
    assert.deepEqual(await known(), ['refs', true, false]);
    repo.git('tag', 'v1');
    assert.deepEqual(await known(), ['local', false, false]);
    assert.deepEqual(commands, []);
  });

  it('has the tip of every ref, and reads only the commits that are new', async () => {
    const repo = busyRepository();
    repo.git('commit', '-q', '--allow-empty', '--author=Zoë <z@example.invalid>', '-m', 'Round\ttotals');
    repo.git('tag', '-a', '-m', 'Tagged', 'v1');
    repo.git('tag', 'tree', 'HEAD^{tree}');
    const { reader, commands } = await settledReader(repo);
    repo.git('tag', 'v2', 'v1');
    const { local, tags } = await reader.read('refs');
    const tip = {
      oid: repo.oid('HEAD'),
      time: Number(repo.git('log', '-1', '--format=%ct')),
      author: 'Zoë',
      subject: 'Round\ttotals',
    };
    assert.deepEqual([local.tipOf('main'), tags.tipOf('v2'), tags.tipOf('tree')], [tip, tip, undefined]);
    // The one is for the tree, which has no tip to keep.
    assert.equal(commands.filter((command) => command.includes('rev-list')).length, 1);
  });

  for (const file of ['HEAD', 'refs/heads/main']) {
    for (const [what, content] of Object.entries({
      empty: '',
      'zero bytes': '\0'.repeat(41),
      zeros: `${'0'.repeat(40)}\n`,
    })) {
      itWithRefFiles(`still answers while ${file} is ${what}, and is right again after the repair`, async () => {
        const repo = busyRepository();
        const reader = new CatalogReader(await openGit({ binary: 'git' }, repo.root));
        const whole = repo.write({ '.git/refs/heads/main': `${repo.oid('main')}\n` }).read(`.git/${file}`);
        repo.write({ [`.git/${file}`]: content });
        assert.equal((await reader.read('all')).stage, 'all');
        repo.write({ [`.git/${file}`]: whole });
        const { head, local } = await reader.read('all');
        assert.deepEqual([head.branch, local.has('team/loose')], ['main', true]);
      });
    }
  }

  it('reads HEAD, refs and config again when only the list of reftables has changed', async () => {
    const repo = busyRepository();
    const { reader, commands } = await settledReader(repo);
    const list = '.git/reftable/tables.list';
    repo.write({ [list]: repo.read(list) ?? '' });
    await reader.read('all');
    for (const read of [/rev-parse.* HEAD/, /refs\/heads\/$/, /symref\)$/, /config --list/]) {
      assert.ok(
        commands.some((command) => read.test(command)),
        String(read),
      );
    }
  });

  const fetchNew = (repo) => {
    repo.origin.git('branch', 'deep/er/new');
    repo.git('fetch', '-q', 'origin');
  };
  for (const [what, change, holds] of [
    ['a new branch', (repo) => repo.git('branch', 'team/new'), ({ local }) => local.has('team/new')],
    [
      'a deleted loose branch',
      (repo) => repo.git('branch', '-D', 'team/loose'),
      ({ local }) => !local.has('team/loose'),
    ],
    [
      'a deleted packed branch',
      (repo) => repo.git('branch', '-D', 'team/packed'),
      ({ local }) => !local.has('team/packed'),
    ],
    ['a fetched branch', fetchNew, ({ remote }) => remote.has('origin/deep/er/new')],
    [
      'a pruned branch',
      (repo) => repo.git('branch', '-rD', 'origin/old/packed'),
      ({ remote }) => !remote.has('origin/old/packed'),
    ],
    ['a tag', (repo) => repo.git('tag', 'v1'), ({ tags }) => tags.has('v1')],
    [
      'a switch',
      (repo) => repo.git('switch', '-q', 'team/loose'),
      ({ head, visits }) => head.branch === 'team/loose' && visits[0] === 'main',
    ],
    ['an added file', (repo) => repo.stage({ new: '' }), ({ files }) => files.has('new')],
    ['a setting', (repo) => repo.git('config', 'checkout.guess', 'false'), ({ config }) => !config.guess],
    [
      'a worktree',
      (repo) => repo.git('worktree', 'add', '-q', '../w', 'team/loose'),
      ({ worktrees }) => worktrees.has('team/loose'),
    ],
  ]) {
    it(`sees ${what} from a moment ago`, async () => {
      const repo = busyRepository();
      const { reader } = await settledReader(repo);
      assert.equal(holds(await reader.read('all')), false);
      change(repo);
      assert.equal(holds(await reader.read('all')), true);
    });
  }
});

describe('the refs like a text', () => {
  const names = ['Invoice/x', 'a/b/old-INVOICES', 'invoic', 'z-invoice', 'zz'];
  let git;
  before(async () => {
    const repo = Repository.create();
    for (const name of names) repo.git('update-ref', `refs/remotes/origin/${name}`, 'HEAD');
    repo.git('tag', '-a', '-m', 'Release', 'invoice-1');
    git = await openGit({ binary: 'git' }, repo.root);
  });

  for (const text of ['invoice', 'fix INVOICE', '*[invoice?\\', '--invoice']) {
    it(`are those with the longest word of ${text} anywhere in their names`, async () => {
      const { remote, tags } = await new CatalogReader(git).readRefsWith(longestWord(text));
      assert.deepEqual(remote.first(9), ['origin/Invoice/x', 'origin/a/b/old-INVOICES', 'origin/z-invoice']);
      assert.equal(tags.tipOf('invoice-1').subject, 'Write readme.txt');
    });
  }

  it('come from the list that a read under way has asked for', async () => {
    let listings = 0;
    let like;
    const log = ({ command }) => {
      if (command.endsWith('%(symref)')) listings++;
      if (listings) like ??= reader.readRefsWith('invoice');
    };
    const reader = new CatalogReader(await openGit({ binary: 'git', log }, git.root));
    const { remote } = await reader.read('refs');
    assert.deepEqual([(await like).remote.size, remote.size, listings], [3, names.length, 1]);
  });

  /** Types the texts, all at once or each after the rows of the one before, and returns what was read and is held. */
  async function type(texts, { atOnce = false } = {}) {
    let listings = 0;
    const log = ({ command }) => command.endsWith('%(symref)') && listings++;
    const early = new EarlyRefs(new CatalogReader(await openGit({ binary: 'git', log }, git.root)));
    const changes = [];
    for (const text of texts) changes.push(atOnce ? early.readFor(text) : await early.readFor(text));
    return { changes: await Promise.all(changes), listings, held: early.refs?.remote.size };
  }

  it('are not read for a text without a word', async () => {
    assert.deepEqual(await type(['', 'zz', '***']), { changes: [false, false, false], listings: 0, held: undefined });
  });

  it('are read once while typing on narrows them, and again for another word', async () => {
    const narrowing = ['inv', 'INVO', 'invoice x'];
    assert.deepEqual(await type(narrowing), { changes: [true, false, false], listings: 1, held: 4 });
    assert.deepEqual(await type(['invoices', 'invoice']), { changes: [true, true], listings: 2, held: 3 });
  });

  it('are read only for the latest of the texts that wait', async () => {
    const typed = await type(['old', 'invoices', 'invoic'], { atOnce: true });
    assert.deepEqual(typed, { changes: [true, true, true], listings: 1, held: 4 });
  });

  it('are whole, wherever the list breaks into chunks', async () => {
    const repo = Repository.create();
    const many = Array.from(
      { length: 3000 },
      (_, at) => `origin/${at % 3 ? 'größe' : 'other'}-${at}-${'x'.repeat(60)}`,
    );
    const head = repo.oid('HEAD');
    const input = many.map((name) => `create refs/remotes/${name} ${head}\n`).join('');
    execFileSync('git', ['update-ref', '--stdin'], { cwd: repo.root, input });
    const { remote } = await new CatalogReader(await openGit({ binary: 'git' }, repo.root)).readRefsWith('xxx');
    assert.deepEqual(remote.first(many.length + 1), many.sort());
  });
});
