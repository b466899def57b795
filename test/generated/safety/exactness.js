// What "Undo is exact" means: all is as it was, but that git writes the files which hold none of the user's work.
const assert = require('node:assert/strict');
const { isDeepStrictEqual } = require('node:util');
const { blobId } = require('../../support/state');
const { losslessForms, storedForms } = require('./features');
const { namesFrom } = require('./observe');

const EMPTY_TREE = '4b825dc642cb6eb9a060e54bf8d69288fbee4904';
const entriesOf = ({ index }, path) => index.filter((entry) => entry.path === path);

/** The paths that differ between the commits of the switches. */
function switchedBy(repo, backups) {
  const commitOf = ({ oid, tree }) => oid ?? tree ?? EMPTY_TREE;
  return backups
    .flatMap(({ changes }) => changes.filter(({ kind }) => kind === 'head'))
    .flatMap(({ before, after }) =>
      namesFrom(repo, 'diff-tree', '-r', '-z', '--name-only', commitOf(before), commitOf(after)),
    );
}

/** A stash that comes back is the latest, so their order does not count. */
function assertBackAs(expected, actual, { repo, features, backups, edits }, message) {
  const paths = new Set(
    [expected, actual].flatMap(({ files, index }) => [...Object.keys(files), ...index.map(({ path }) => path)]),
  );
  const versionIn = (state, path) => [state.files[path], entriesOf(state, path)];
  const differing = [...paths].filter((path) => !isDeepStrictEqual(versionIn(expected, path), versionIn(actual, path)));
  const switched = differing.length ? switchedBy(repo, backups) : [];
  const isCommitted = (oid) => expected.held.reachable.has(oid);
  const isGitsToGiveBack = (path) => {
    const [file, entries] = versionIn(expected, path);
    if (
      file &&
      !losslessForms(file.content)
        .map(blobId)
        .some((oid) => entries.some((entry) => entry.oid === oid))
    )
      return false;
    if (entries.some(({ oid, mode }) => mode !== '160000' && !isCommitted(oid))) return false;
    // Git also takes in a staged deletion or a staged copy of the target's version, and applies sparse patterns.
    const isAbsorbed = !edits?.files.includes(path) && (switched.includes(path) || features.includes('sparse'));
    const [now, [entry]] = versionIn(actual, path);
    const isAsCommitted =
      !actual.status.has(path) || (now && storedForms(now.content).map(blobId).includes(entry?.oid));
    return (
      (!expected.status.has(path) || isAbsorbed) && isAsCommitted && (isAbsorbed || entries[0]?.oid === entry?.oid)
    );
  };
  // Any `git switch` marks a missing file outside the sparse patterns as skip-worktree, staged or not.
  const isMarkedByGit = (path) => {
    const [file, entries] = versionIn(expected, path);
    const isOurs = backups.some(({ changes }) => changes.some((change) => change.path === path));
    const marked = [undefined, entries.map((entry) => ({ ...entry, tag: 'S' }))];
    return features.includes('sparse') && !file && !isOurs && isDeepStrictEqual(versionIn(actual, path), marked);
  };
  const excused = differing.filter((path) => isGitsToGiveBack(path) || isMarkedByGit(path));
  const rest = ({ files, index, stashes, ...refs }) => ({
    ...refs,
    stashes: stashes.toSorted(),
    files: Object.fromEntries(Object.entries(files).filter(([path]) => !excused.includes(path))),
    index: index.filter(({ path }) => !excused.includes(path)),
  });
  const named = differing
    .filter((path) => !excused.includes(path))
    .map((path) => [path, versionIn(expected, path), versionIn(actual, path)]);
  assert.equal(named.length, 0, `${message}: ${JSON.stringify(named)}`);
  assert.deepEqual(rest(actual), rest(expected));
}

module.exports = { assertBackAs };
