// Small repositories in which branches, tags, remotes and files fight over a few names.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { scratchFolder } = require('../../support/environment');
const { hasGit } = require('../../support/needs');
const { Repository } = require('../../support/repository');

const NAMES = ['xxx', 'feat', 'feat/x', 'v1', 'docs', 'dev', 'a.txt', 'größe', 'origin', 'origin/xxx', 'cafe'];
const FILES = [
  ...['xxx', 'v1', 'a.txt', 'feat', 'feat/x', 'dev', 'dev/notes.md', 'my notes.txt', 'größe', 'origin/xxx', 'out.log'],
  ...['docs/a.txt', 'docs/guide.md', 'src/[Id].ts', 'src/I.ts', 'src/xxx', 'src/docs/a.txt', 'src/a.txt'],
];
const REMOTES = ['origin', 'up', 'team/eu', 'dev'];
const REFSPECS = [
  ...Array(5).fill((remote) => [`+refs/heads/*:refs/remotes/${remote}/*`]),
  (remote) => [`+refs/heads/*:refs/remotes/${remote}/*`, '^refs/heads/xxx'],
  (remote) => [`+refs/heads/xxx:refs/remotes/${remote}/xxx`, `refs/heads/feat:refs/remotes/${remote}/dev`],
  (remote) => [`+refs/heads/*:refs/remotes/mirror/${remote}/*`],
  (remote) => [`+refs/heads/*:refs/elsewhere/${remote}/*`],
  (remote) => [`+refs/heads/*:refs/remotes/${remote}/*/tip`],
  (remote) => [`+refs/heads/fe*:refs/remotes/${remote}/pre*`, `+refs/heads/*:refs/remotes/${remote}/*`],
  (remote) => [`+refs/pull/*/head:refs/remotes/${remote}/feat/*`, `+refs/heads/*:refs/remotes/${remote}/*`],
  () => ['+refs/heads/*:refs/remotes/origin/*'],
];
const SETTINGS = {
  'checkout.guess': ['false'],
  'checkout.defaultRemote': REMOTES,
  'branch.autoSetupMerge': ['false', 'always', 'inherit', 'simple'],
  'branch.autoSetupRebase': ['local', 'remote', 'always'],
};
/** The parents of each commit. The last two cross, and so have two merge bases. */
const HISTORY = [[], [0], [1], [1], [0], [2, 3], [3, 2]];

const clashes = (a, b) => `${a}/`.startsWith(`${b}/`) || `${b}/`.startsWith(`${a}/`);
const withoutClashes = (names) =>
  names.reduce((kept, name) => (kept.some((each) => clashes(each, name)) ? kept : [...kept, name]), []);

/** Versions differ at the top, at the bottom or both, so that some merge and some conflict. */
const content = (file, top, bottom) => `${file} ${top}\n${'middle\n'.repeat(8)}end ${bottom}\n`;
const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;

function commitStream(random, usual, parents, number) {
  const files = withoutClashes([...random.some(FILES, 0.1), ...random.some(usual, 0.9), 'src/keep']);
  const version = () => (random.chance(0.25) ? number : 0);
  const mode = () => (process.platform !== 'win32' && random.chance(0.04) ? '100755' : '100644');
  return [
    `commit refs/scratch\nmark :${number + 1}\ncommitter T <t@example.invalid> ${1e9 + number} +0000\n`,
    data(`Step ${number}`),
    ...parents.map((parent, index) => `${index ? 'merge' : 'from'} :${parent + 1}\n`),
    'deleteall\n',
    ...files.map((file) => `M ${mode()} inline ${file}\n${data(content(file, version(), version()))}`),
  ].join('');
}

function fetchedRefs(random, refspecs) {
  return random.some([...NAMES, 'main', 'xxx'], 0.4).flatMap((name) =>
    refspecs.flatMap((refspec) => {
      const [source, destination] = refspec.replace('+', '').split(':');
      const match = new RegExp(`^${source.replace('*', '(.*)')}$`).exec(`refs/heads/${name}`);
      return match && destination ? [destination.replace('*', match[1])] : [];
    }),
  );
}

function configText(random, remotes, branches) {
  const section = (key, ...values) => {
    const [, name, subsection, variable] = /^(\w+)\.(?:(.+)\.)?(\w+)$/.exec(key);
    return values.map((value) => `[${name}${subsection ? ` "${subsection}"` : ''}]\n${variable} = ${value}\n`);
  };
  return [
    // Copies keep their files' times, but not their inodes.
    ...section('core.checkStat', 'minimal'),
    ...section('core.trustctime', 'false'),
    ...random.some(Object.entries(SETTINGS), 0.25).flatMap(([key, values]) => section(key, random.pick(values))),
    ...remotes.flatMap(({ name, refspecs }) => [
      ...section(`remote.${name}.url`, '../nowhere'),
      ...section(`remote.${name}.fetch`, ...refspecs),
    ]),
    ...random
      .some(branches, 0.6)
      .flatMap((branch) => [
        ...section(`branch.${branch}.remote`, random.pick(['.', ...remotes.flatMap(({ name }) => [name, name])])),
        ...section(`branch.${branch}.merge`, `refs/heads/${random.pick([branch, branch, 'main', 'xxx'])}`),
      ]),
  ].join('');
}

function importHistory(repo, random, refs) {
  const usual = withoutClashes(random.some(FILES, 0.55));
  const target = () => `from :${random.pick([...HISTORY.keys()]) + 1}\n`;
  const input = [
    ...HISTORY.map((parents, number) => commitStream(random, usual, parents, number)),
    ...refs.map((ref) =>
      ref.startsWith('refs/tags/') && random.chance(0.5)
        ? `tag ${ref.slice('refs/tags/'.length)}\n${target()}tagger T <t@example.invalid> 1 +0000\n${data('Tag')}`
        : `reset ${ref}\n${target()}`,
    ),
    ...HISTORY.map((_, number) => `get-mark :${number + 1}\n`),
  ].join('');
  const args = ['-c', 'fastimport.unpackLimit=1', 'fast-import', '--quiet'];
  const { status, stdout, stderr } = spawnSync('git', args, { cwd: repo.root, input, encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  return stdout.trim().split('\n');
}

function makeEdits(repo, random) {
  const tracked = Object.keys(repo.files());
  const edit = (file, mark) => ({
    [file]: content(
      file,
      ...random.pick([
        [mark, 0],
        [0, mark],
        [mark, mark],
      ]),
    ),
  });
  const free = withoutClashes(FILES.filter((file) => !tracked.some((each) => clashes(each, file))));
  const removable = tracked.filter((file) => file !== 'src/keep');
  const staged = Object.assign(
    {},
    ...random.some([...tracked, ...free], 0.07).map((file) => edit(file, 'staged')),
    ...random.some(removable, 0.03).map((file) => ({ [file]: null })),
  );
  if (Object.keys(staged).length && random.chance(0.6)) repo.stage(staged);
  for (const file of random.some(tracked, 0.25)) repo.write(edit(file, 'edited'));
  for (const file of random.some(free, 0.08)) repo.write(edit(file, 'untracked'));
  for (const file of random.some(removable, 0.06)) fs.rmSync(repo.path(file), { force: true });
}

function startMerge(repo, random, commits) {
  repo.tryGit('merge', '--no-commit', '--no-ff', random.pick(commits.slice(2)));
  // Conflicts without an operation, as `git stash pop` leaves them.
  if (random.chance(0.4)) repo.git('merge', '--quit');
}

function generateRepository(random) {
  const repo = new Repository(path.join(scratchFolder(), 'repo'));
  fs.mkdirSync(repo.root);
  // The bench reads and resets the refs as files.
  repo.git('init', '-q', '--template=', '-b', 'main', ...(hasGit('2.45') ? ['--ref-format=files'] : []));
  const remotes = random.some(REMOTES, 0.55).map((name) => ({ name, refspecs: random.pick(REFSPECS)(name) }));
  const refs = withoutClashes([
    ...['main', ...random.some(NAMES, 0.22)].map((name) => `refs/heads/${name}`),
    ...random.some(NAMES, 0.15).map((name) => `refs/tags/${name}`),
    ...remotes.flatMap(({ refspecs }) => fetchedRefs(random, refspecs)),
    ...random.some(['refs/remotes/gone/xxx', 'refs/xxx', 'refs/pull/1/head'], 0.12),
  ]);
  const branches = refs.flatMap((ref) => /^refs\/heads\/(.+)/.exec(ref)?.[1] ?? []);
  const commits = importHistory(repo, random, refs);
  fs.appendFileSync(repo.path('.git/config'), configText(random, remotes, branches));
  repo.write({ '.git/info/exclude': '*.log\n' });
  const remoteHead = refs.find((ref) => ref.startsWith('refs/remotes/origin/'));
  if (remoteHead && random.chance(0.5)) repo.git('symbolic-ref', 'refs/remotes/origin/HEAD', remoteHead);
  repo.git('pack-refs', '--all');

  repo.git('reset', '-q', '--hard');
  for (const place of random.some([branches, commits, branches], 0.5))
    repo.git('checkout', '-q', random.pick(place), '--');
  if (random.chance(0.12)) repo.tryGit('worktree', 'add', '--no-checkout', '../elsewhere', random.pick(branches));
  random.weighted([
    [3, () => {}],
    [6, () => makeEdits(repo, random)],
    [2, () => startMerge(repo, random, commits)],
  ]);
  if (random.chance(0.3) && repo.read('out.log') === undefined) repo.write({ 'out.log': 'ignored\n' });
  const folder = random.chance(0.25) ? 'src' : '';
  return { repo, folder, refs, commits, remotes: remotes.map(({ name }) => name), files: Object.keys(repo.files()) };
}

module.exports = { FILES, NAMES, generateRepository };
