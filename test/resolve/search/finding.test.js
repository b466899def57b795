const assert = require('node:assert/strict');
const fc = require('fast-check');
const { identity } = require('../../../src/resolve/candidate');
const { resolve } = require('../../../src/resolve/resolve');
const { holdRows } = require('../../../src/resolve/rows/heldRows');
const { remote, sceneWith, spellRow } = require('../table');

const origin = { remotes: [remote('origin')] };
const tracks = (...pairs) =>
  new Map(pairs.map(([branch, name = branch]) => [branch, { remote: 'origin', merge: [`refs/heads/${name}`] }]));
const named = (prefix, count) => Array.from({ length: count }, (_, index) => `${prefix}${index}`);
const matchesOf = ({ candidates }) => candidates.filter(({ match }) => match !== 'offer').map(({ label }) => label);

/** Returns `check(text, labels)`, where the labels are all the matches in their order. */
function finder(scene) {
  return (text, expected) =>
    it(`finds ${JSON.stringify(text)}`, async () =>
      assert.deepEqual(matchesOf(await resolve(text, await sceneWith(scene))), expected));
}

describe('finding a ref', () => {
  describe('by class of match', () => {
    const check = finder({
      local: [
        'main',
        'Crash',
        'fix/crash-on-save',
        'fixCrashLoop',
        'anticrash',
        'PROJ-8',
        'PROJ-81',
        'logo',
        'payments-v2',
      ],
      tips: {
        Crash: [1],
        'fix/crash-on-save': [2],
        fixCrashLoop: [3],
        anticrash: [4],
        'PROJ-8': [5, 'Round totals to cents', 'Zoë Okafor'],
        'PROJ-81': [6, 'Stop the crash'],
        logo: [7, 'Draw it', 'Zoë Okafor'],
      },
    });
    check('crash', ['Crash', 'fixCrashLoop', 'fix/crash-on-save', 'anticrash', 'PROJ-81']);
    check('crash fix', ['fixCrashLoop', 'fix/crash-on-save', 'Crash']);
    check('save-crash', ['fix/crash-on-save']);
    check('proj 8', ['PROJ-8', 'PROJ-81']);
    check('cents round', ['PROJ-8']);
    check('ZOE\u0308', ['logo', 'PROJ-8']);
    check('okafor proj', ['PROJ-8', 'PROJ-81']);
    check('paymnets', ['payments-v2']);
    check('save carsh', ['fix/crash-on-save']);
    check('main crash', ['Crash', 'main', 'fix/crash-on-save', 'fixCrashLoop', 'PROJ-81']);
  });

  describe('by visit, then newest first whatever the kind', () => {
    const scene = {
      local: ['main', 'x-old', 'x-seen', 'x-new'],
      remote: ['origin/x-newer'],
      tags: ['x-tag'],
      visits: ['x-seen'],
      config: origin,
      tips: { main: [3], 'x-seen': [1], 'x-old': [2], 'x-tag': [4], 'x-new': [5], 'origin/x-newer': [6] },
    };
    const display = { kinds: ['local', 'remote', 'tags'], alphabetical: false, details: true };
    finder(scene)('x', ['x-seen', 'origin/x-newer', 'x-new', 'x-tag', 'x-old']);
    finder(scene)('', ['x-seen', 'x-new', 'main', 'x-old', 'origin/x-newer', 'x-tag']);
    finder({ ...scene, waiting: new Set(['x-old']) })('', [
      'x-old',
      'x-seen',
      'x-new',
      'main',
      'origin/x-newer',
      'x-tag',
    ]);
    finder({ ...scene, display: { ...display, alphabetical: true } })('x', [
      'x-seen',
      'x-new',
      'x-old',
      'origin/x-newer',
      'x-tag',
    ]);
    const some = finder({ ...scene, display: { ...display, kinds: ['tags', 'remote'] } });
    some('', ['x-tag', 'origin/x-newer']);
    some('x-old', ['x-old']);
  });

  describe('among tags of a series', () => {
    const byVersion = ['v2.0', 'v1.10.0', 'v1.10.0-rc.10', 'v1.10.0-rc.2', 'v1.9.1', 'v1.2.0'];
    const check = finder({ tags: byVersion, tips: Object.fromEntries(byVersion.map((name, at) => [name, [at]])) });
    check('v', byVersion);
    check('v1.', byVersion.slice(1));
  });

  describe('by another name of the default branch', () => {
    const head = new Map([['refs/remotes/origin/HEAD', 'refs/remotes/origin/develop']]);
    const scene = { remote: ['origin/HEAD', 'origin/develop'], symbolic: head, config: origin };
    finder({ local: ['main', 'remaster'] })('master', ['main', 'remaster']);
    finder({ local: ['development', 'faster-clone'] })('master', ['development']);
    finder({ ...scene, local: ['develop'] })('main', ['develop']);
    finder({ ...scene, local: ['topic'] })('trunk', ['origin/develop']);
    finder({ ...scene, local: ['develop', 'master'] })('master', ['master']);
  });

  describe('that a local branch tracks', () => {
    const check = finder({
      local: ['feature', 'topic'],
      remote: ['origin/feature', 'origin/develop'],
      config: { ...origin, tracking: tracks(['feature'], ['topic', 'develop']) },
      tips: { 'origin/feature': [1, 'Pushed since'] },
    });
    check('', ['feature', 'topic', 'origin/develop']);
    check('feat', ['feature']);
    check('feature', ['feature']);
    check('origin feat', ['origin/feature']);
    check('pushed', ['origin/feature']);
    check('-b new feat', ['origin/feature', 'feature']);
  });

  describe('from half-typed text', () => {
    const scene = { local: ['a$(bug)b', 'a;b', 'fix-bug', 'feature/x'] };
    for (const [text, rows] of [
      ['a$(', ['name: switch a$(bug)b', 'offer: create a at heads/main']],
      ['feature/', ['name: switch feature/x']],
      ['-b', ['problem: missingValue -b']],
      ['git che', ['problem: unfinished git checkout']],
      ['a; rm', ['problem: secondCommand ; rm', 'offer: create a-rm at heads/main']],
    ]) {
      it(`reads ${text}`, async () =>
        assert.deepEqual((await resolve(text, await sceneWith(scene))).candidates.map(spellRow), rows));
    }
  });

  describe('by a subject that reads as something else', () => {
    const subjects = {
      ticks: 'Use `role` for the dialog',
      ampersand: 'fix: package.json & yarn.lock',
      quotes: "Don't ask unless it's changed",
      option: "Can't use --keep with --continue",
      arrow: 'Move 3.4.0 ->  3.5.0',
      link: 'See https://example.com/x for why',
      status: 'Speed up git status',
    };
    const tips = Object.fromEntries(Object.entries(subjects).map(([name, subject]) => [name, [1, subject]]));
    const scene = { local: ['main', 'git-error-output', ...Object.keys(subjects)], tips };
    for (const [text, name] of [...Object.entries(subjects).map((each) => each.toReversed()), ['USE `role', 'ticks']]) {
      it(`takes ${name} for ${text}`, async () => {
        const { first, candidates } = await resolve(text, await sceneWith(scene));
        assert.equal(first.label, name);
        assert.deepEqual(
          candidates.map(spellRow).filter((row) => !/^(offer|partial)/.test(row)),
          [`subject: switch ${name}`],
        );
      });
    }

    for (const [text, rows] of [
      [
        'git status',
        ['problem: otherCommand git status', 'subject: switch status', 'partial: switch git-error-output'],
      ],
      ['git error', ['problem: otherCommand git error', 'name: switch git-error-output']],
      ['--keep with', ['problem: unknownOption --keep']],
    ]) {
      it(`explains ${text}`, async () =>
        assert.deepEqual((await resolve(text, await sceneWith(scene))).candidates.map(spellRow), rows));
    }
  });

  it('is a search even when the first word is a branch or a folder', async () => {
    const scope = await sceneWith({ local: ['main', 'fix/main-menu', 'docs-update'], files: ['docs/a.md'] });
    assert.equal((await resolve('main menu', scope)).first.label, 'fix/main-menu');
    assert.equal((await resolve('docs upd', scope)).first.label, 'docs-update');
  });

  it('misses no ref that holds every word', async () => {
    const text = (maxLength) => fc.string({ unit: fc.constantFrom(...'gQh1é-'), minLength: 1, maxLength });
    const holds = async (refs, words) => {
      const tips = Object.fromEntries(refs.map(([name, subject]) => [`n${name}`, [1, subject]]));
      const found = matchesOf(
        await resolve(
          words.map((word) => `"${word}"`).join(' '),
          await sceneWith({ local: Object.keys(tips), tips, page: 0 }),
        ),
      );
      // A number matches from its first digit.
      const pattern = (word) => new RegExp(`${word.startsWith('1') ? '(?<!1)' : ''}${word}`, 'i');
      const fits = (name) => words.every((word) => pattern(word).test(`${name} ${tips[name][1]}`));
      assert.deepEqual(
        Object.keys(tips).filter((name) => fits(name) && !found.includes(name)),
        [],
      );
    };
    const words = fc.array(
      text(4).filter((word) => !word.startsWith('-')),
      { minLength: 1, maxLength: 2 },
    );
    await fc.assert(
      fc.asyncProperty(fc.array(fc.tuple(text(8), text(8)), { maxLength: 70, size: 'max' }), words, holds),
      { seed: 1, numRuns: 300 },
    );
  });
});

describe('a long list', () => {
  const scene = {
    local: named('fix-', 700),
    remote: named('origin/fix-r', 400),
    tags: named('fix-t', 200),
    config: origin,
  };

  it('never cuts off an exact meaning', async () => {
    const scope = await sceneWith({
      ...scene,
      remote: [...scene.remote, 'origin/fix'],
      files: [...named('afix', 5000), 'fix'],
    });
    assert.deepEqual(
      (await resolve('fix', scope)).meanings.map(({ label }) => label),
      ['origin/fix', 'fix'],
    );
  });

  for (const count of [1500, 2500]) {
    it(`has the newest of ${count} matches first`, async () => {
      const remote = named('origin/fix-', count);
      const times = new Map(remote.map((name, at) => [name, 1 + ((at * 7919) % count)]));
      const tips = Object.fromEntries([...times].map(([name, time]) => [name, [time]]));
      const found = matchesOf(await resolve('fix', await sceneWith({ remote, tips, config: origin })));
      assert.deepEqual(found, remote.toSorted((a, b) => times.get(b) - times.get(a)).slice(0, 30));
    });
  }

  it('keeps room for each kind in the empty box', async () => {
    const { candidates, more } = await resolve('', await sceneWith(scene));
    const count = (kind) => candidates.filter(({ group }) => group === kind).length;
    assert.deepEqual([count('branch'), count('remote'), count('tag'), more], [15, 10, 5, true]);
  });

  for (const text of ['', 'fix']) {
    it(`reaches every match of "${text}" as more are asked for`, async () => {
      const scope = await sceneWith(scene);
      const [start, end] = await Promise.all([0, 6].map((page) => resolve(text, { ...scope, page })));
      assert.deepEqual([start.more, end.more], [true, false]);
      assert.deepEqual(matchesOf(end).sort(), [...scene.local, ...scene.remote, ...scene.tags].sort());
    });
  }

  it('keeps the rows down to the chosen one in place when better ones arrive', async () => {
    const local = { local: ['x-a', 'x-b', 'x-c'], config: origin };
    const before = await resolve('x', await sceneWith(local));
    const scope = await sceneWith({ ...local, remote: ['origin/x-new'], tips: { 'origin/x-new': [9] } });
    const held = holdRows(before, await resolve('x', scope), identity(before.candidates[1]), scope);
    assert.deepEqual(matchesOf(held), ['x-a', 'x-b', 'origin/x-new', 'x-c']);
  });
});
