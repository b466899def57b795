// What counts as kept: whatever a ref, the stash list, a work tree or an entry of the history holds. An object that is
// merely still in git's store does not count.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { readHistory } = require('../../../src/checkout/undo/history');
const { listRecoverable, readRecoverable } = require('../../../src/checkout/undo/recover');
const { openGit } = require('../../../src/git/git');
const { scratchFolder } = require('../../support/environment');
const { blobId, readFiles } = require('../../support/state');
const { losslessForms, storedForms } = require('./features');

const OBJECT_ID = /[0-9a-f]{40}/g;
const run = ({ root }, args, input) =>
  execFileSync('git', args, { cwd: root, input, maxBuffer: 1 << 28, stdio: 'pipe' }).toString('latin1');
const marksIn = (text) => text.match(/(user|output|saved)-\d+/g) ?? [];

/** The objects that `tips` reach, or else the refs, the worktrees' HEADs and the stash list. */
function objectsOf(repo, state, tips) {
  const input = (tips ?? state.stashes.map((stash) => stash.slice(0, 40))).map((oid) => `${oid}\n`).join('');
  const options = ['--objects', '--no-object-names', '--missing=print', '--ignore-missing', ...(tips ? [] : ['--all'])];
  return new Set(run(repo, ['rev-list', ...options, '--stdin'], input).match(OBJECT_ID));
}

const packs = new Map();

/** A backup's pack never changes, so each is read once. */
function objectsInPack(repo, folder) {
  const pack = path.join(folder, 'commits.pack');
  if (!fs.existsSync(pack)) return [];
  if (!packs.has(pack)) {
    const index = path.join(scratchFolder(), 'pack.idx');
    run(repo, ['index-pack', '-o', index, pack]);
    packs.set(pack, run(repo, ['show-index'], fs.readFileSync(index)).match(OBJECT_ID));
    fs.rmSync(path.dirname(index), { recursive: true });
  }
  return packs.get(pack);
}

/** The files that Recover… offers, the sides of conflicts, and the packed objects that an entry's Undo leads to. */
async function readEntries(repo, state) {
  const backups = (await readHistory(await openGit({ binary: 'git' }, repo.root))).flat();
  const contents = [];
  for (const backup of backups) {
    for (const version of listRecoverable(backup)) {
      const bytes = await readRecoverable(backup, version).catch(() => undefined);
      if (bytes) contents.push(bytes.toString('latin1'));
    }
    for (const name of fs.readdirSync(backup.folder).filter((each) => /^(staged|conflict-\d)$/.test(each)))
      contents.push(...Object.values(readFiles(path.join(backup.folder, name))).map(({ content }) => content));
  }
  const packed = backups.flatMap(({ folder }) => objectsInPack(repo, folder));
  const operations = backups.filter(({ folder }) => fs.existsSync(path.join(folder, 'operation')));
  const named = [
    ...backups.flatMap(({ changes }) => JSON.stringify(changes.map(({ before }) => before)).match(OBJECT_ID) ?? []),
    ...operations.flatMap(
      ({ folder }) => JSON.stringify(readFiles(path.join(folder, 'operation'))).match(OBJECT_ID) ?? [],
    ),
  ];
  const tips = named.filter((oid) => packed.includes(oid));
  const reached = tips.length ? objectsOf(repo, state, tips) : new Set();
  // What `git gc` has taken can no longer be followed. It was checked when its entry was new.
  return { contents, objects: packed.filter((oid) => reached.has(oid) || !fs.existsSync(looseFile(repo, oid))) };
}

const looseFile = (repo, oid) => repo.path(`.git/objects/${oid.slice(0, 2)}/${oid.slice(2)}`);

/** `reachable` is what git itself keeps, and `objects` adds the history's. `contents` are files on disk or in an entry. */
async function readHeld(repo, state) {
  const [reachable, entries] = [objectsOf(repo, state), await readEntries(repo, state)];
  const contents = [...Object.values(state.files).map(({ content }) => content), ...entries.contents];
  return { reachable, contents, objects: new Set([...reachable, ...entries.objects]) };
}

function commitsAmong(repo, oids) {
  if (!oids.length) return [];
  const types = run(repo, ['cat-file', '--batch-check=%(objectname) %(objecttype)'], `${oids.join('\n')}\n`);
  return types.match(/^\w+(?= commit$)/gm) ?? [];
}

/** A colleague's commit that no local branch or HEAD had. After a force-push, any fetch lets go of it. */
function isOnlyTheServers(repo, before, oid) {
  const tips = [...Object.values(before.branches), before.oid].filter(Boolean);
  return repo.git('log', '-1', '--format=%s', oid).startsWith('Theirs ') && !objectsOf(repo, before, tips).has(oid);
}

/**
 * Each commit, file and staged version of `before` is still held, the files byte for byte unless a commit has them. So is
 * each line of `saves`. `skipped` are the paths that the user wanted no backup of.
 */
function assertKept(repo, before, after, { saves = [], skipped = [] } = {}) {
  const { contents, objects } = after.held;
  const withoutSaves = (content) => content.replace(/saved-\d+-\r?\n/g, '');
  const inFiles = new Set(
    [...contents, ...contents.map(withoutSaves)].map(blobId).concat(after.index.map(({ oid }) => oid)),
  );
  const isHeld = (content) =>
    inFiles.has(blobId(content)) || losslessForms(content).some((form) => objects.has(blobId(form)));
  const lost = [
    ...Object.entries(before.files).filter(([, { content }]) => !isHeld(content) && !isHeld(withoutSaves(content))),
    ...before.index
      .filter(({ oid, mode }) => oid && mode !== '160000' && !inFiles.has(oid) && !objects.has(oid))
      .filter(({ oid }) => !contents.some((content) => storedForms(content).map(blobId).includes(oid)))
      .map(({ path: file }) => [file, 'staged']),
    ...saves
      .filter(({ line }) => !contents.some((content) => content.includes(line)))
      .map(({ path: file, line }) => [file, line]),
  ];
  assert.deepEqual(
    lost.filter(([file]) => !skipped.includes(file) && !isGitsOwn(file)),
    [],
    'lost',
  );
  assert.deepEqual(
    commitsAmong(
      repo,
      [...before.held.reachable].filter((oid) => !objects.has(oid)),
    ).filter((oid) => !isOnlyTheServers(repo, before, oid)),
    [],
    'commits were lost',
  );
}

/** The submodule's own commit has these. */
const isGitsOwn = (file) => file === 'mod/.git';

/**
 * Beside a program that commits, each line of the user's is held. A commit at the very start of `git switch` can make it
 * replace other files than were checked, with what a filter hides in them.
 */
function assertLinesKept(repo, before, after, skipped, { wasLast }) {
  const present = run(repo, ['cat-file', '--batch-all-objects', '--batch-check=%(objectname)']).match(OBJECT_ID);
  const wanted = [...after.held.objects, ...after.index.map(({ oid }) => oid)].filter((oid) => present.includes(oid));
  const inLfs = fs.existsSync(repo.path('.git/lfs/objects'))
    ? Object.values(readFiles(repo.path('.git/lfs/objects')))
    : [];
  const texts = [
    run(repo, ['cat-file', '--batch'], `${wanted.join('\n')}\n`),
    ...after.held.contents,
    ...inLfs.map(({ content }) => content),
  ];
  const held = new Set(texts.flatMap(marksIn));
  const marks = Object.entries(before.files).flatMap(([file, { content }]) =>
    skipped.includes(file) ? [] : marksIn(content),
  );
  assert.deepEqual(
    marks.filter((mark) => !held.has(mark) && !(wasLast && mark.startsWith('output'))),
    [],
    'lost',
  );
}

module.exports = { assertKept, assertLinesKept, marksIn, readHeld };
