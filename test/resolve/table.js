// The one `check` behind the resolver's tables.
const assert = require('node:assert/strict');
const { resolve } = require('../../src/resolve/resolve');
const { NameList } = require('../../src/resolve/search/nameList');
const { RefList } = require('../../src/resolve/search/refList');
const { SubjectIndex } = require('../../src/resolve/search/subjectIndex');
const { scopeOf } = require('../support/box');
const { Repository } = require('../support/repository');

const LISTS = ['local', 'remote', 'tags', 'other', 'files', 'conflicts', 'edited'];
let emptyScene;

const remote = (name, ...refspecs) => ({
  name,
  urls: [],
  refspecs: refspecs.length ? refspecs : [`+refs/heads/*:refs/remotes/${name}/*`],
});

/** `tips` gives a ref's `[time, subject, author]` by its name. */
function listOf(list, names, tips) {
  if (['files', 'conflicts', 'edited'].includes(list)) return NameList.of(names);
  const tipOf = ([time, subject = '', author = '']) => ({
    oid: '2'.repeat(40),
    time,
    subject: [subject].flat()[0],
    author,
  });
  return RefList.of(names, new Map(Object.entries(tips).map(([name, tip]) => [name, tipOf(tip)])), list === 'tags');
}

/** A tip's `subject` may be a list: those of the branch's own commits, newest first. */
function subjectsOf({ local = [], remote = [] }, tips) {
  const index = new SubjectIndex();
  for (const [prefix, labels] of [
    ['refs/heads/', local],
    ['refs/remotes/', remote],
  ])
    for (const label of labels) {
      const [time = 0, subject = '', author = ''] = tips[label] ?? [];
      const name = labels === remote ? label.replace(/^[^/]*\//, '') : label;
      index.add({ ref: prefix + label, name, author, time, subjects: [subject].flat() });
    }
  return index;
}

/** Names in memory, on `main`. A question for git goes to a real, empty repository. */
async function sceneWith({ config, naming, tips = {}, ...parts }) {
  const empty = await (emptyScene ??= scopeOf(Repository.create({})));
  const names = { local: ['main'], ...parts };
  return {
    ...empty,
    head: { branch: 'main', oid: '1'.repeat(40) },
    roots: ['/home/me/shop'],
    ...parts,
    ...Object.fromEntries(LISTS.map((list) => [list, listOf(list, names[list] ?? [], tips)])),
    subjects: subjectsOf(names, tips),
    config: { ...empty.config, ...config },
    naming: { ...empty.naming, ...naming },
  };
}

const spellStart = ({ rev, name }) => (rev.startsWith('refs/') ? rev.slice('refs/'.length) : name);
const setFlags = (flags) => Object.entries(flags).flatMap(([key, on]) => (on ? `+${on === true ? key : on}` : []));

function effectWords(effect) {
  if (effect.kind === 'explain') return Object.values(effect.problem).flat();
  if (effect.kind === 'fetch') return ['fetch', ...effect.names];
  if (effect.kind === 'steps') {
    const fetches = effect.fetches.map(({ remote, names }) => `fetch ${[remote, ...names].join(' ')},`);
    return [...fetches, ...effectWords(effect.destination), effect.pull && `+pull ${effect.pull.remote}`];
  }
  if (effect.kind === 'fetchRef' || effect.kind === 'pullRequest') {
    const { branch, detach, update } = effect.landing ?? {};
    const flags = setFlags({ detach, reset: update === 'reset', ...effect.options });
    return ['get', effect.name ?? effect.refs[0], 'from', effect.remote, branch && `as ${branch}`, ...flags];
  }
  if (effect.kind === 'restore') {
    const { source, pathspecs, staged, worktree, overlay, patch, side, conflictStyle } = effect;
    return [
      'restore',
      ...pathspecs.map((pathspec) => pathspec.replace(':(literal)', '')),
      source && `from ${spellStart(source)}`,
      ...setFlags({ staged, indexOnly: !worktree, exactly: !overlay, patch, side, conflictStyle }),
    ];
  }
  if (effect.kind === 'deleteBranches') return ['delete', ...effect.branches.map(({ name }) => name)];
  const { kind, branch, start, upstream, holder, suggestion, options } = effect;
  return [
    kind,
    branch,
    start && `at ${spellStart(start)}`,
    upstream && `tracking ${upstream.remote} ${upstream.merge.map((ref) => ref.replace('refs/heads/', ''))}`,
    holder && `by ${holder}, try ${suggestion}`,
    ...setFlags({ rebase: upstream?.rebase, ...options }),
  ];
}

/** Such as `create x at remotes/origin/x tracking origin x`, or `typo: switch main` for a row that is no meaning. */
function spellRow({ match: found, isPartial, effect, leftOut = [] }) {
  const match = found === 'subject' && isPartial ? 'partial' : found;
  const words = [...effectWords(effect), ...leftOut.map((text) => `[${text}]`)].filter((word) => word !== undefined);
  return [...(effect.kind === 'explain' ? ['problem:'] : match === 'exact' ? [] : [`${match}:`]), ...words].join(' ');
}

/**
 * Returns `check(input, expected)` for a scope: names for `sceneWith`, or a function that makes one. `expected` is the
 * top of the list, and must hold every meaning.
 */
function checker(setting) {
  let scope;
  return (input, expected) =>
    it(`reads ${JSON.stringify(input).slice(0, 90)}`, async () => {
      scope ??= typeof setting === 'function' ? setting() : sceneWith(setting);
      const { candidates, meanings } = await resolve(input, await scope);
      const wanted = [expected].flat();
      const shown = Math.max(wanted.length, candidates.indexOf(meanings.at(-1)) + 1);
      assert.deepEqual(candidates.slice(0, shown).map(spellRow), wanted);
    });
}

module.exports = { checker, remote, sceneWith, spellRow };
