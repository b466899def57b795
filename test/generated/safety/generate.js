// Random repositories, and random work in them.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { encodeName, joinRecords } = require('../../../src/git/records');
const { Repository } = require('../../support/repository');
const { at, blobId, readFiles } = require('../../support/state');

const POSIX = process.platform !== 'win32';
/** Few, so that edits and commits meet. Some are a file in one place and a folder in another. */
const PATHS = [
  ...['a.txt', 'b.txt', 'dir', 'dir/x.txt', 'dir/sub', 'dir/sub/y.txt', 'lib/z.txt', 'lib'],
  ...['.env', 'build', 'build/out.txt', 'dir/debug.log'],
  ...['[Id].txt', 'I.txt', '-a b', 'straße.txt'],
  ...(POSIX ? [':(top)*', 'line\nbreak"\\'] : []),
  ...(process.platform === 'linux' ? ['caf\udce9.txt'] : []),
];
const IGNORE_RULES = '.env\nbuild/\n*.log\n';
const ATTRIBUTES = ['* text=auto\n', '*.txt text=auto eol=crlf\n', '* text=auto eol=lf\n', '*.txt -text\n'];
const BRANCHES = ['main', 'one', 'two'];

const isIgnorable = (file) => /^\.env$|^build\/|\.log$/.test(file);
const overlaps = (a, b) => a === b || a.startsWith(`${b}/`) || b.startsWith(`${a}/`);
const withCrlf = (content) => content.replace(/\r?\n/g, '\r\n');

/** No two contents are alike, so each can be traced. */
function newFile(random, author) {
  const mark = `${author}-${random.below(1e9)}`;
  if (POSIX && random.oneIn(8)) return { mode: 'link', content: mark };
  const mode = POSIX && random.oneIn(6) ? '755' : '644';
  if (random.oneIn(8)) return { mode, content: `\0\xff\r\n${mark}\n\x80` };
  return { mode, content: Array.from({ length: 9 }, (_, line) => `${mark} ${line}\n`).join('') };
}

function editedFile(random, author, file) {
  if (!file || file.mode === 'link' || random.oneIn(6)) return newFile(random, author);
  if (POSIX && random.oneIn(8)) return { ...file, mode: file.mode === '755' ? '644' : '755' };
  const lines = file.content.split('\n');
  lines[random.pick([0, 4, 8]) % lines.length] = `${author}-${random.below(1e9)}`;
  return { ...file, content: lines.join('\n') };
}

/** Edits, adds, deletes or renames one file of `files`. */
function change(random, author, files) {
  const present = Object.keys(files).sort();
  const place = (file, value) => {
    for (const other of present.filter((each) => overlaps(each, file))) delete files[other];
    files[file] = value;
  };
  const file = present.length && !random.oneIn(3) ? random.pick(present) : random.pick(PATHS);
  const old = files[file];
  if (file === '.gitattributes') return place(file, { mode: '644', content: random.pick(ATTRIBUTES) });
  if (!old || !random.oneIn(3)) return place(file, editedFile(random, author, old));
  delete files[file];
  if (random.oneIn(2)) place(random.pick(PATHS), old);
}

function importCommit(ref, mark, parent, files) {
  const quote = (file) => [...encodeName(file)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
  const entries = Object.entries(files).map(
    ([file, { mode, content }]) =>
      `M ${mode === 'link' ? 120000 : mode} inline "${quote(file)}"\ndata ${content.length}\n${content}\n`,
  );
  const header = `commit ${ref}\nmark :${mark}\ncommitter Test <test@example.invalid> ${1e9 + mark} +0000\ndata 0\n`;
  return `${header}${parent ? `from :${parent}\n` : ''}deleteall\n${entries.join('')}\n`;
}

/** Three branches off one commit. `committed` has the ids of what their files look like in git and on disk. */
function generateRepository(random) {
  const repo = Repository.create({});
  const base = random.oneIn(3) ? { '.gitattributes': { mode: '644', content: random.pick(ATTRIBUTES) } } : {};
  random.several(12, 24, () => change(random, 'base', base));
  const trees = [base];
  const grow = (from) => {
    const files = { ...from };
    random.several(2, 8, () => change(random, 'commit', files));
    trees.push(files);
    return files;
  };
  const commits = [
    importCommit('refs/tags/base', 1, undefined, base),
    ...BRANCHES.map((branch, index) => importCommit(`refs/heads/${branch}`, index + 2, 1, grow(base))),
    importCommit('refs/tags/loose', 5, 2, grow(trees[1])),
  ];
  const input = Buffer.from(commits.join(''), 'latin1');
  execFileSync('git', ['-c', 'fastimport.unpackLimit=0', 'fast-import', '--quiet'], { cwd: repo.root, input });
  repo.git('config', 'core.autocrlf', random.pick(['false', 'false', 'true', 'input']));
  repo.write({ '.git/info/exclude': IGNORE_RULES });
  repo.git('checkout', '-q', '-f', ...random.pick([['main'], ['main'], ['main'], ['--detach', 'main'], ['loose']]));
  repo.git('tag', '-d', 'loose');
  if (random.oneIn(3)) repo.write({ 'stashed.txt': 'stashed\n' }).git('stash', '-q', '-u', '-m', 'My own');

  const contents = trees.flatMap((files) => Object.values(files).map(({ content }) => content));
  return { repo, committed: new Set([...contents, ...contents.map(withCrlf)].map(blobId)) };
}

/** Makes `count` changes on disk, and returns the paths that differ. */
function editOnDisk(random, { root }, count) {
  const before = readFiles(root);
  const files = { ...before };
  random.several(count, count, () => change(random, 'user', files));
  const changed = Object.keys({ ...before, ...files }).filter((file) => before[file] !== files[file]);
  for (const file of changed.filter((each) => before[each])) fs.unlinkSync(at(root, file));
  for (const file of changed.filter((each) => files[each]).sort()) {
    const { mode, content } = files[file];
    fs.mkdirSync(at(root, path.dirname(file)), { recursive: true });
    fs.rmSync(at(root, file), { recursive: true, force: true });
    if (mode === 'link') {
      fs.symlinkSync(content, at(root, file));
    } else {
      const bytes = Buffer.from(random.oneIn(6) ? withCrlf(content) : content, 'latin1');
      fs.writeFileSync(at(root, file), bytes, { mode: random.oneIn(8) ? 0o600 : parseInt(mode, 8) });
    }
  }
  return { gone: changed.filter((file) => !files[file]), written: changed.filter((file) => files[file]) };
}

function makeDirty(random, repo) {
  const feed = (files, ...args) =>
    files.length && execFileSync('git', args, { cwd: repo.root, input: joinRecords(files), stdio: 'pipe' });
  const updateIndex = (files, ...args) => feed(files, 'update-index', ...args, '-z', '--stdin');
  const committed = Object.keys(readFiles(repo.root)).sort();

  const staged = editOnDisk(random, repo, random.pick([0, 0, 1, 2, 4]));
  updateIndex(staged.gone, '--force-remove');
  updateIndex(staged.written, '--add', '--replace');
  const tracked = [...committed.filter((file) => !staged.gone.includes(file)), ...staged.written];
  const marked = tracked.length && random.oneIn(4) ? [random.pick(tracked)] : [];
  updateIndex(marked, random.pick(['--assume-unchanged', '--assume-unchanged', '--force-remove']));

  const { written } = editOnDisk(random, repo, random.pick([0, 1, 2, 4, 6]));
  const intended = written.filter((file) => !tracked.includes(file) && random.oneIn(4));
  feed(intended, '--literal-pathspecs', 'add', '-N', '-f', '--pathspec-from-file=-', '--pathspec-file-nul');
  if (random.oneIn(3)) editOnDisk(random, repo, 2);
}

module.exports = { BRANCHES, PATHS, editOnDisk, generateRepository, isIgnorable, makeDirty };
