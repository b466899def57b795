const fs = require('node:fs');
const path = require('node:path');
const { cached } = require('../setup/cache');
const { git } = require('../setup/git');
const { LOCAL_BRANCHES, REMOTES, commitOf, refName } = require('./names');

/** Raise this when the repositories change shape, so that cached ones are not reused. */
const LAYOUT = 2;

/** Beyond this, importing takes too long, and the refs share a commit. */
const MOST_COMMITS = 100_000;

const fileName = (number) => `packages/p${number % 50}/src/part${Math.floor(number / 50) % 40}/module${number}.ts`;

const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;

/** Commit 0 is the base. fast-import slows down quadratically with branches, so everything goes through one. */
function commit(number, changes) {
  const { time, author, subject } = commitOf(number);
  const header = `commit refs/heads/main\nmark :${number + 1}\ncommitter ${author} <test@example.invalid> ${number ? time : 1.6e9} +0000\n`;
  return `${header}${data(`${subject}\n\nChange ${number}`)}${number > 0 ? 'from :1\n' : ''}${changes}\n`;
}

/** Gives every ref a commit of its own, as sorting by date has to read each one. Returns `[name, id]` pairs. */
function importCommits(folder, refs, files) {
  const commits = refs > MOST_COMMITS ? LOCAL_BRANCHES + 1 : refs;
  const write = (number, text) => `M 100644 inline ${fileName(number)}\n${data(text)}`;
  const stream = [commit(0, Array.from({ length: files }, (_, number) => write(number, 'export {};\n')).join(''))];
  for (let number = 1; number < commits; number++) {
    stream.push(commit(number, number <= LOCAL_BRANCHES ? write(number % files, `// Change ${number}\n`) : ''));
  }
  stream.push('reset refs/heads/main\nfrom :1\n');

  const marks = path.join(folder, '.git', 'marks');
  git(folder, ['fast-import', '--quiet', `--export-marks=${marks}`], { input: stream.join('') });
  const lines = fs.readFileSync(marks, 'utf8').trimEnd().split('\n');
  fs.rmSync(marks);
  const ids = new Map(lines.map((line) => line.slice(1).split(' ')).map(([mark, id]) => [mark - 1, id]));
  return Array.from({ length: refs - 1 }, (_, index) => [
    refName(index + 1),
    ids.get(Math.min(index + 1, commits - 1)),
  ]);
}

function writeLooseRefs(gitFolder, refs) {
  for (const [name, id] of refs) {
    fs.mkdirSync(path.dirname(path.join(gitFolder, name)), { recursive: true });
    fs.writeFileSync(path.join(gitFolder, name), `${id}\n`);
  }
}

function writePackedRefs(gitFolder, refs) {
  const lines = refs.sort(([a], [b]) => (a < b ? -1 : 1)).map(([name, id]) => `${id} ${name}\n`);
  fs.writeFileSync(
    path.join(gitFolder, 'packed-refs'),
    `# pack-refs with: peeled fully-peeled sorted \n${lines.join('')}`,
  );
}

function generate(folder, { refs, files, loose }) {
  console.error(`Generating a repository with ${refs} refs and ${files} files.`);
  git(folder, ['init', '--initial-branch=main'], { env: { GIT_DEFAULT_REF_FORMAT: 'files' } });
  // Left on, housekeeping would pack the loose refs.
  git(folder, ['config', 'gc.auto', '0']);
  for (const remote of REMOTES) git(folder, ['remote', 'add', remote, `../${remote}.git`]);
  (loose ? writeLooseRefs : writePackedRefs)(path.join(folder, '.git'), importCommits(folder, refs, files));
  git(folder, ['reset', '--hard']);
}

/**
 * The path of a cached, clean repository on `main` with `refs` refs and `files` files.
 * Each local branch differs from `main` in one file.
 */
function largeRepository({ refs, files, loose = false }) {
  const name = `repository-${LAYOUT}-${refs}-${files}-${loose ? 'loose' : 'packed'}`;
  const folder = cached(name, (draft) => generate(draft, { refs, files, loose }));
  git(folder, ['switch', '--force', 'main']);
  // Files as new as the index are compared by content on every status, until the index is written again.
  git(folder, ['update-index', '--refresh', '--force-write-index']);
  return folder;
}

/** Runs `use` with the name of a temporary branch that differs from `main` in `count` files, spread over the folders. */
async function withChangedFiles(folder, count, use) {
  const branch = `changes-${count}-files`;
  const header = `commit refs/heads/${branch}\ncommitter Test <test@example.invalid> 1700000000 +0000\n${data(branch)}`;
  const writes = Array.from({ length: count }, (_, at) => `M 100644 inline ${fileName(at * 7)}\n${data(`// ${at}\n`)}`);
  git(folder, ['fast-import', '--quiet', '--force'], { input: `${header}from refs/heads/main\n${writes.join('')}\n` });
  try {
    return await use(branch);
  } finally {
    git(folder, ['switch', '--force', 'main']);
    git(folder, ['branch', '--delete', '--force', branch]);
  }
}

module.exports = { fileName, largeRepository, withChangedFiles };
