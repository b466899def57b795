// What a repository holds, read with few processes and with names that need not be UTF-8.
const { execFileSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { decodeRecords, encodeName } = require('../../src/git/records');
const { scratchFolder } = require('./environment');
const { Repository } = require('./repository');

const INTENT_TO_ADD = 0x20000000;

const at = (root, file) => encodeName(path.join(root, file));
const readText = (file) => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '');

/** Each file and link below `root`, by path. Contents are latin1 strings, which hold any bytes. */
function readFiles(root, folder = '', files = {}) {
  for (const bytes of fs.readdirSync(at(root, folder), 'buffer')) {
    const file = path.posix.join(folder, decodeRecords(bytes)[0]);
    if (file === '.git') continue;
    const stats = fs.lstatSync(at(root, file));
    if (stats.isDirectory()) readFiles(root, file, files);
    else if (stats.isSymbolicLink()) files[file] = { mode: 'link', content: fs.readlinkSync(at(root, file), 'latin1') };
    else files[file] = { mode: (stats.mode & 0o777).toString(8), content: fs.readFileSync(at(root, file), 'latin1') };
  }
  return files;
}

function readIndex({ root }) {
  const listing = execFileSync('git', ['ls-files', '--stage', '-v', '-z', '--debug'], { cwd: root });
  const entries = listing.toString('latin1').matchAll(/(\S) (\d+) (\w+) (\d)\t([^\0]+)\0[^]*?flags: (\w+)\n/g);
  return [...entries].map(([, tag, mode, oid, stage, name, flags]) => ({
    path: decodeRecords(Buffer.from(name, 'latin1'))[0],
    ...(parseInt(flags, 16) & INTENT_TO_ADD ? { tag, intentToAdd: true } : { tag, mode, oid, stage }),
  }));
}

/** From git's files where there are any, which takes no process. */
function readRefs(repo) {
  if (fs.existsSync(repo.path('.git/reftable'))) {
    const lines = (...args) =>
      repo
        .git(...args)
        .split('\n')
        .filter(Boolean);
    return {
      head: repo.branch ? `ref: refs/heads/${repo.branch}\n` : `${repo.oid('HEAD')}\n`,
      branches: Object.fromEntries(
        lines('for-each-ref', '--format=%(refname:lstrip=2) %(objectname)', 'refs/heads').map((line) =>
          line.split(' '),
        ),
      ),
      stashes: lines('stash', 'list', '--format=%H %gs').reverse(),
    };
  }
  const packed = [...readText(repo.path('.git/packed-refs')).matchAll(/^(\w+) refs\/heads\/(.+)/gm)];
  const loose = Object.entries(readFiles(repo.path('.git/refs/heads')));
  const stashes = readText(repo.path('.git/logs/refs/stash')).matchAll(/^\w+ (\w+) .*\t(.*)/gm);
  return {
    head: readText(repo.path('.git/HEAD')),
    branches: Object.fromEntries([
      ...packed.map(([, oid, name]) => [name, oid]),
      ...loose.map(([name, { content }]) => [name, content.trim()]),
    ]),
    stashes: [...stashes].map((match) => match.slice(1).join(' ')),
  };
}

/** Everything that Undo promises to bring back. */
function readState(repo) {
  return {
    ...readRefs(repo),
    config: readText(repo.path('.git/config')).match(/^\t.*/gm).sort(),
    index: readIndex(repo),
    files: readFiles(repo.root),
  };
}

function blobId(content) {
  return createHash('sha1').update(`blob ${content.length}\0${content}`, 'latin1').digest('hex');
}

/** Unlike `fs.cpSync`, this copes with any name. */
function copyFolder(from, to) {
  fs.mkdirSync(encodeName(to));
  for (const bytes of fs.readdirSync(encodeName(from), 'buffer')) {
    const name = decodeRecords(bytes)[0];
    const stats = fs.lstatSync(at(from, name));
    if (stats.isDirectory()) copyFolder(path.join(from, name), path.join(to, name));
    else if (stats.isSymbolicLink()) fs.symlinkSync(fs.readlinkSync(at(from, name)), at(to, name));
    else fs.copyFileSync(at(from, name), at(to, name));
  }
}

function copyOf({ root }) {
  const copy = new Repository(path.join(scratchFolder(), 'repo'));
  copyFolder(root, copy.root);
  return copy;
}

function remove({ root }) {
  fs.rmSync(path.dirname(root), { recursive: true, force: true });
}

/** Leaves nothing that only a reflog or a backup refers to. The list of stashes is a reflog, and stays. */
function collectGarbage(repo) {
  repo.git('-c', 'gc.reflogExpire=now', '-c', 'gc.reflogExpireUnreachable=now', 'gc', '-q', '--prune=now');
}

module.exports = { at, blobId, collectGarbage, copyFolder, copyOf, readFiles, readState, remove };
