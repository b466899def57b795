// Random repositories, and random work in them.
const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { decodeRecords, encodeName, joinRecords } = require('../../../src/git/records');
const { ignoresCase } = require('../../support/caselessDisk');
const { scratchFolder } = require('../../support/environment');
const { Repository } = require('../../support/repository');
const { at, readFiles } = require('../../support/state');
const { configure, createSubmodule, isFile, populateSubmodule, storedTree } = require('./features');

/** With TMPDIR on a disk that ignores case, the cases have only what such a disk can hold, and renames of case. */
const CASELESS = ignoresCase(scratchFolder());
const POSIX = process.platform !== 'win32' && !CASELESS;
/** Few, so that edits and commits meet. Some are a file in one place and a folder in another. */
const PATHS = [
  ...['a.txt', 'b.txt', 'dir', 'dir/x.txt', 'dir/sub', 'dir/sub/y.txt', 'lib/z.txt', 'lib'],
  ...['.env', 'build', 'build/out.txt', 'dir/debug.log'],
  ...(CASELESS ? ['[id].txt', 'i.txt', 'A.txt'] : ['[Id].txt', 'I.txt']),
  ...['-a b', 'straße.txt'],
  ...(POSIX ? [':(top)*', 'line\nbreak"\\'] : []),
  ...(POSIX && process.platform === 'linux' ? ['caf\udce9.txt'] : []),
];
const IGNORE_RULES = '.env\nbuild/\n*.log\n';
const ATTRIBUTES = ['* text=auto\n', '*.txt text=auto eol=crlf\n', '* text=auto eol=lf\n', '*.txt -text\n'];
const BRANCHES = ['main', 'one', 'two'];

const isIgnorable = (file) => /^\.env$|^build\/|\.log$/.test(file);
const overlaps = (a, b) =>
  a === b || (CASELESS && a.toLowerCase() === b.toLowerCase()) || a.startsWith(`${b}/`) || b.startsWith(`${a}/`);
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
  const present = Object.keys(files)
    .filter((file) => !/^(mod|wide)\//.test(file))
    .sort();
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
  const entries = Object.entries(files).map(([file, { mode, content, gitlink }]) =>
    gitlink
      ? `M 160000 ${gitlink} ${file}\n`
      : `M ${mode === 'link' ? 120000 : mode} inline "${quote(file)}"\ndata ${content.length}\n${content}\n`,
  );
  const header = `commit ${ref}\nmark :${mark}\ncommitter Test <test@example.invalid> ${1e9 + mark} +0000\ndata 0\n`;
  return `${header}${parent ? `from :${parent}\n` : ''}deleteall\n${entries.join('')}\n`;
}

/** Three branches off one commit. */
function generateRepository(random, features = []) {
  const repo = Repository.create({});
  const base = random.oneIn(3) ? { '.gitattributes': { mode: '644', content: random.pick(ATTRIBUTES) } } : {};
  random.several(12, 24, () => change(random, 'base', base));
  const grow = (from) => {
    const files = { ...from };
    random.several(2, 8, () => change(random, 'commit', files));
    return files;
  };
  const submodule = features.includes('submodule') && createSubmodule(repo);
  const store = (files) => {
    // As if committed before there was a rule about line endings.
    const convert = ([path, file]) => [
      path,
      file.mode === 'link' ? file : { ...file, content: withCrlf(file.content) },
    ];
    const converted = Object.entries(files)
      .filter(([path]) => features.includes('crlf') && /^(a|I)\.txt$/.test(path))
      .map(convert);
    return storedTree(random, repo, features, { ...files, ...Object.fromEntries(converted) }, submodule);
  };
  const branches = BRANCHES.map(() => grow(base));
  const commits = [
    importCommit('refs/tags/base', 1, undefined, store(base)),
    ...BRANCHES.map((branch, index) => importCommit(`refs/heads/${branch}`, index + 2, 1, store(branches[index]))),
    importCommit('refs/tags/loose', 5, 2, store(grow(branches[0]))),
  ];
  const input = Buffer.from(commits.join(''), 'latin1');
  execFileSync('git', ['-c', 'fastimport.unpackLimit=0', 'fast-import', '--quiet'], { cwd: repo.root, input });
  repo.git('config', 'core.autocrlf', random.pick(['false', 'false', 'true', 'input']));
  repo.write({ '.git/info/exclude': IGNORE_RULES });
  configure(random, repo, features);
  repo.git('checkout', '-q', '-f', ...random.pick([['main'], ['main'], ['main'], ['--detach', 'main'], ['loose']]));
  repo.git('tag', '-d', 'loose');
  if (submodule) populateSubmodule(repo);
  // Git would stash what only looks edited too.
  if (random.oneIn(3) && !repo.status().length)
    repo.write({ 'stashed.txt': 'stashed\n' }).git('stash', '-q', '-u', '-m', 'My own');
  return { repo, features };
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
    files.length && spawnSync('git', args, { cwd: repo.root, input: joinRecords(files) });
  const updateIndex = (files, ...args) => feed(files, 'update-index', ...args, '-z', '--stdin');
  const listed = decodeRecords(execFileSync('git', ['ls-files', '-z', '-t'], { cwd: repo.root }));
  const committed = listed.flatMap((line) => /^H (?!mod\b|wide\/)(.+)/s.exec(line)?.[1] ?? []);

  const staged = editOnDisk(random, repo, random.pick([0, 0, 1, 2, 4]));
  updateIndex(staged.gone, '--force-remove');
  updateIndex(staged.written, '--add', '--replace');
  const tracked = [...committed.filter((file) => !staged.gone.some((gone) => overlaps(gone, file))), ...staged.written];
  const marked = tracked.length && random.oneIn(4) ? [random.pick(tracked)] : [];
  updateIndex(marked, random.pick(['--assume-unchanged', '--skip-worktree', '--force-remove']));

  const { written } = editOnDisk(random, repo, random.pick([0, 1, 2, 4, 6]));
  const intended = written.filter(
    (file) => !tracked.includes(file) && !listed.includes(`S ${file}`) && random.oneIn(4),
  );
  feed(
    intended,
    '-c',
    'core.sparseCheckout=false',
    '--literal-pathspecs',
    'add',
    '-N',
    '-f',
    '--pathspec-from-file=-',
    '--pathspec-file-nul',
  );
  if (random.oneIn(3)) editOnDisk(random, repo, 2);
  if (repo.read('mod/m.txt') && random.oneIn(3)) repo.write({ 'mod/m.txt': `user-${random.below(1e9)}\n` });
}

/** Leaves a merge or a rebase under way, if git will start one. */
function startOperation(random, repo) {
  const other = random.pick(['one', 'two']);
  repo.tryGit(
    ...random.pick([
      ['merge', '--no-commit', other],
      ['rebase', '--exec', 'false', other],
    ]),
  );
  // A local setting, which is edited but hidden from git.
  const [, setting] = /^H ([abI]\.txt)$/m.exec(repo.git('ls-files', '-t')) ?? [];
  if (setting && random.oneIn(2) && isFile(repo, setting)) {
    repo.git('update-index', '--assume-unchanged', setting);
    repo.write({ [setting]: `user-${random.below(1e9)}\n` });
  }
}

module.exports = { PATHS, editOnDisk, generateRepository, isIgnorable, makeDirty, startOperation };
