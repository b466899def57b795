// What makes a generated repository untidy: filters, LFS, drivers, a submodule, width, and sparse or partial clones.
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const { pathToFileURL } = require('node:url');
const { Repository } = require('../../support/repository');

/** One repository in this many has each. */
const RARITY = { filter: 4, lfs: 10, driver: 4, crlf: 4, submodule: 5, wide: 12, sparse: 6, partial: 6 };
const FILTERED = ['a.txt', 'lib/z.txt'];
const IN_LFS = 'b.txt';
const WIDE_FILES = 260;

function chooseFeatures(random) {
  const features = Object.keys(RARITY).filter((feature) => random.oneIn(RARITY[feature]));
  // A wide switch is where copying every file would be tempting to skip.
  return [...new Set([...features, ...(features.includes('wide') ? ['filter'] : [])])];
}

const sha256 = (content) => createHash('sha256').update(content, 'latin1').digest('hex');
const lfsPointer = (content) =>
  `version https://git-lfs.github.com/spec/v1\noid sha256:${sha256(content)}\nsize ${content.length}\n`;
const stripped = (content) => content.replace(/^output-[^\n]*\n?/gm, '');

/** The forms in which git may store a file, and from which it gives back all of its text. */
const losslessForms = (content) => [content, content.replaceAll('\r\n', '\n'), lfsPointer(content)];

/** The forms in which git may store a file. */
const storedForms = (content) => [content, stripped(content)].flatMap(losslessForms);

/** A repository for the submodule, whose git directory is where git keeps a submodule's. Returns its commit. */
function createSubmodule(repo) {
  const inner = new Repository(repo.path('mod'));
  fs.mkdirSync(repo.path('.git/modules'), { recursive: true });
  repo.git('init', '-q', '--template=', `--separate-git-dir=${repo.path('.git/modules/mod')}`, inner.root);
  const oid = inner.commit({ 'm.txt': 'module\n' });
  repo.write({ mod: null });
  return oid;
}

/** The tree as git is to store it, with the features' own files. LFS contents go into `repo`. */
function storedTree(random, repo, features, files, submodule) {
  const stored = { ...files };
  const large = files[IN_LFS];
  if (features.includes('lfs') && large && large.mode !== 'link') {
    const id = sha256(large.content);
    repo.write({
      [`.git/lfs/objects/${id.slice(0, 2)}/${id.slice(2, 4)}/${id}`]: Buffer.from(large.content, 'latin1'),
    });
    stored[IN_LFS] = { ...large, content: lfsPointer(large.content) };
  }
  const content = `commit-${random.below(1e9)}\n`;
  if (features.includes('wide'))
    for (let at = 0; at < WIDE_FILES; at++) stored[`wide/${at}`] = { mode: '644', content };
  if (submodule)
    Object.assign(stored, random.pick([{ mod: { gitlink: submodule } }, { 'mod/m.txt': { mode: '644', content } }]));
  return stored;
}

/** Before the first checkout. */
function configure(random, repo, features) {
  const has = (feature) => features.includes(feature);
  const attributes = [];
  const set = (settings) => Object.entries(settings).forEach(([key, value]) => repo.git('config', key, value));
  if (has('filter')) {
    set({ 'filter.strip.clean': 'sed /^output-/d' });
    attributes.push(...FILTERED.map((file) => `/${file} filter=strip`));
  }
  if (has('lfs')) {
    if (repo.tryGit('lfs', 'version').status !== 0) throw new Error('This case needs git-lfs. Install it.');
    set({
      'filter.lfs.process': 'git-lfs filter-process',
      'filter.lfs.required': 'true',
      'lfs.repositoryformatversion': '0',
    });
    attributes.push(`/${IN_LFS} filter=lfs -text`);
  }
  if (has('driver')) {
    set({ 'merge.both.driver': 'git merge-file --union %A %O %B || exit 1' });
    attributes.push('*.txt merge=both');
  }
  if (has('sparse')) {
    set({ 'core.sparseCheckout': 'true' });
    repo.write({ '.git/info/sparse-checkout': `/*\n!/${random.pick(['dir', 'lib'])}/\n` });
  }
  repo.write({ '.git/info/attributes': `${attributes.join('\n')}\n` });
  if (!has('partial')) return;
  // The objects move to a server, and only commits and trees come back.
  const server = Repository.create({}, ['--bare']);
  fs.cpSync(repo.path('.git/objects'), server.path('objects'), { recursive: true });
  fs.cpSync(repo.path('.git/refs'), server.path('refs'), { recursive: true });
  server.git('config', 'uploadpack.allowFilter', 'true');
  const clone = Repository.create({}, ['--bare']).path('clone');
  server.git('clone', '-q', '--bare', '--filter=blob:none', pathToFileURL(server.root).href, clone);
  fs.cpSync(`${clone}/objects`, repo.write({ '.git/objects': null }).path('.git/objects'), { recursive: true });
  set({
    'remote.origin.url': pathToFileURL(server.root).href,
    'remote.origin.promisor': 'true',
    'remote.origin.partialclonefilter': 'blob:none',
  });
}

/** After it. */
function populateSubmodule(repo) {
  if (repo.git('ls-files', '--stage', 'mod').startsWith('160000'))
    repo.write({ 'mod/.git': 'gitdir: ../.git/modules/mod\n', 'mod/m.txt': 'module\n' });
}

function isFile(repo, file) {
  return fs.existsSync(repo.path(file)) && fs.lstatSync(repo.path(file)).isFile();
}

/** Adds lines that the filter strips, as running a notebook does, and has git notice that nothing changed. */
function addOutputs(random, repo) {
  const listed = repo.git('ls-files', '-t', '--', ...FILTERED).split('\n');
  const isPlain = (file) => listed.includes(`H ${file}`) && isFile(repo, file);
  const files = FILTERED.filter(isPlain).filter((file) => repo.read(file).endsWith('\n'));
  for (const file of files) fs.appendFileSync(repo.path(file), `output-${random.below(1e9)}\n`);
  if (files.length) repo.tryGit('update-index', '--', ...files);
}

module.exports = {
  addOutputs,
  chooseFeatures,
  configure,
  createSubmodule,
  isFile,
  losslessForms,
  populateSubmodule,
  storedForms,
  storedTree,
};
