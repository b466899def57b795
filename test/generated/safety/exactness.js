// What "Undo is exact" means: all is as it was, but that git writes the files which hold none of the user's work.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { isDeepStrictEqual } = require('node:util');
const { decodeRecords } = require('../../../src/git/records');
const { blobId } = require('../../support/state');
const { storedForms } = require('./features');

const namesFrom = ({ root }, ...args) =>
  decodeRecords(execFileSync('git', args, { cwd: root, stdio: 'pipe' })).filter(Boolean);

/** The state, which now also knows the paths that git lists as changed. */
function withStatus(repo, state) {
  const listed = namesFrom(
    repo,
    '--no-optional-locks',
    'status',
    '--porcelain',
    '-z',
    '--no-renames',
    '-uall',
    '--ignored',
  );
  return Object.defineProperty(state, 'changed', { value: new Set(listed.map((line) => line.slice(3))) });
}

const entriesOf = ({ index }, path) => index.filter((entry) => entry.path === path);

/** The paths that differ between the commits of the switches. */
function switchedBy(repo, backups) {
  const commitOf = ({ oid, tree }) => oid ?? tree ?? '4b825dc642cb6eb9a060e54bf8d69288fbee4904';
  return backups
    .filter(({ movedTo }) => movedTo)
    .flatMap(({ head, movedTo }) =>
      namesFrom(repo, 'diff-tree', '-r', '-z', '--name-only', commitOf(head), commitOf(movedTo)),
    );
}

function assertBackAs(expected, actual, { repo, committed, features, backups, edits }, message) {
  const paths = new Set(
    [expected, actual].flatMap(({ files, index }) => [...Object.keys(files), ...index.map(({ path }) => path)]),
  );
  const versionIn = (state, path) => [state.files[path], entriesOf(state, path)];
  const differing = [...paths].filter((path) => !isDeepStrictEqual(versionIn(expected, path), versionIn(actual, path)));
  const switched = differing.length ? switchedBy(repo, backups) : [];
  const isGitsToGiveBack = (path) => {
    const [file, entries] = versionIn(expected, path);
    if (/(user|output|saved)-/.test(file?.content) || entries.some(({ oid }) => !committed.has(oid))) return false;
    // Git also writes over a deletion, or a staged copy of the target's version, and applies sparse patterns.
    const isAbsorbed = !edits?.files.includes(path) && (switched.includes(path) || features.includes('sparse'));
    const [now, [entry]] = versionIn(actual, path);
    const isAsCommitted =
      !actual.changed.has(path) || (now && storedForms(now.content).map(blobId).includes(entry?.oid));
    return (
      (!expected.changed.has(path) || isAbsorbed) && isAsCommitted && (isAbsorbed || entries[0]?.oid === entry?.oid)
    );
  };
  const excused = differing.filter(isGitsToGiveBack);
  const rest = ({ files, index, ...refs }) => ({
    ...refs,
    files: Object.fromEntries(Object.entries(files).filter(([path]) => !excused.includes(path))),
    index: index.filter(({ path }) => !excused.includes(path)),
  });
  assert.deepEqual(
    rest(actual),
    rest(expected),
    `${message}: ${JSON.stringify(differing.filter((path) => !excused.includes(path)))}`,
  );
}

module.exports = { assertBackAs, withStatus };
