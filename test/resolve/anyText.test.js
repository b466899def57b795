// A hang shows as mocha's timeout, or as a run that never ends.
const assert = require('node:assert/strict');
const fc = require('fast-check');
const { MAX_TEXT_LENGTH, parse } = require('../../src/resolve/parse/parse');
const { quote, splitWords } = require('../../src/resolve/parse/words');
const { readInstructions } = require('../../src/resolve/paste/instructions');
const { readLine } = require('../../src/resolve/paste/lines');
const { findLink } = require('../../src/resolve/paste/links');
const { readPullRequestNumber } = require('../../src/resolve/paste/pullRequestNumbers');
const { withoutSecrets } = require('../../src/resolve/paste/secrets');
const { readTicketTitle } = require('../../src/resolve/paste/tickets');
const { isLegalName } = require('../../src/resolve/refs/branchName');
const { resolve } = require('../../src/resolve/resolve');
const { scopeOf } = require('../support/box');
const { Repository } = require('../support/repository');

const seed = Number(process.env.PROPERTY_SEED ?? 1);
const PIECES = [
  ...[
    ...' \t\n\r\0\'"`\\/.:;|&<>$#%!*?[](){}@^~-=,“’–—➜\u200b\u00a0\ud800é',
    '  ',
    '--',
    '...',
    '@{',
    '^{',
    ':(',
    ':/',
    '```',
  ],
  ...['git ', 'checkout ', 'switch ', 'restore ', 'gh pr checkout ', 'https://', 'git:(', 'worktrees/', 'top,', 'C:'],
  ...['git fetch ', 'git pull ', ' && ', 'gco ', 'FETCH_HEAD', 'origin ', 'pull/7/head', 'PR ', 'SHOP-1', ' -> ', 'a/'],
  ...['example.invalid/me/shop/', 'compare/', 'tree/', 'me:pw@', '%E0', 'modified: ', '4f2a91c ', 'at ', 'file://'],
  ...[
    '-b ',
    '-p ',
    '-s ',
    '-t ',
    '--no-',
    '--conflict',
    '-- ',
    'main',
    'main ',
    'HEAD',
    'origin/',
    'a.txt',
    'abcd',
    '-g',
    '1',
  ],
];
const pieces = (most) =>
  fc.array(fc.constantFrom(...PIECES), { maxLength: most, size: 'max' }).map((each) => each.join(''));
const anyText = fc.oneof({ weight: 5, arbitrary: pieces(10) }, fc.string({ unit: 'binary' }), fc.string());
/** Long runs are what makes a regular expression backtrack. */
const longText = fc
  .tuple(pieces(2), pieces(3), pieces(2))
  .map(([start, run, end]) => (start + run.repeat(MAX_TEXT_LENGTH)).slice(0, MAX_TEXT_LENGTH - end.length) + end);

describe('any text', () => {
  const parses = (text) => {
    for (const read of [findLink, readInstructions, readLine, readPullRequestNumber, readTicketTitle, withoutSecrets])
      read(text);
    return ['command', 'problem'].includes(parse(text).kind);
  };
  let scope;
  before(async () => {
    const repo = Repository.create({ 'a.txt': 'a', 'src/b.txt': 'b' });
    repo.git('remote', 'add', 'origin', 'https://example.invalid/me/shop.git');
    repo.git('update-ref', 'refs/remotes/origin/feat', 'HEAD');
    scope = await scopeOf(repo, { folder: 'src' });
  });
  const getsARow = async (text) => (await resolve(text, scope)).candidates.length > 0;

  it('is parsed', () => fc.assert(fc.property(anyText, parses), { seed, numRuns: 20_000 }));
  it('is parsed at the greatest length', () => fc.assert(fc.property(longText, parses), { seed, numRuns: 500 }));
  it('gets a row', () => fc.assert(fc.asyncProperty(anyText, getsARow), { seed, numRuns: 600 }));
  it('gets a row at the greatest length', () =>
    fc.assert(fc.asyncProperty(longText, getsARow), { seed, numRuns: 100 }));

  it('is read back as one word once quoted', () => {
    const readsBack = (name) =>
      assert.deepEqual(
        splitWords(`a ${quote(name)} }`).map(({ text }) => text),
        ['a', name, '}'],
      );
    fc.assert(fc.property(anyText.filter(Boolean), readsBack), { seed, numRuns: 5000 });
  });
});

describe('a new branch name', () => {
  it('is legal exactly when git check-ref-format says so', () => {
    const repo = Repository.create({});
    const parts = [...'aaaaé//..-@{}~^:?*[]\\ \t\x7f"$#\u00a0', '.lock', 'HEAD', 'refs/', 'feat'];
    const name = fc.array(fc.constantFrom(...parts), { minLength: 1, maxLength: 4 }).map((each) => each.join(''));
    // Git lets `@` through, and then reads it as HEAD.
    const agrees = (text) =>
      isLegalName(text) === (text !== '@' && repo.tryGit('check-ref-format', '--branch', text).status === 0);
    const examples = ['HEAD', 'a/HEAD', '@', 'a@', 'a.lock/b', 'a.locks', 'a./b', 'a/-b', 'a/.b'].map((each) => [each]);
    fc.assert(fc.property(name, agrees), { seed, numRuns: 500, examples });
  });
});
