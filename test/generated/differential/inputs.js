// Commands over the whole grammar, most of them sensible for the repository and some not.
const { posix } = require('node:path');
const { FILES, NAMES } = require('./repositories');

const PATTERNS = ['.', '.', '*.txt', '*', 'docs', 'docs/', 'src', 'src/*.ts', '*.ts', '[a-x]*', ':/', ':/docs', '..'];
const MAGIC = [
  ':(glob)**/a.txt',
  ':(icase)A.TXT',
  ':(top)xxx',
  ':(literal)a.txt',
  ':!a.txt',
  ':^docs',
  ':(exclude)*.ts',
];

function vocabulary(random, { repo, folder, refs, commits, files }) {
  const { pick, weighted } = random;
  const ref = () => pick(refs).replace(pick([/^refs\/\w+\//, /^refs\/(heads|tags|remotes)\//, /^refs\//, /^/]), '');
  const name = () =>
    weighted([
      [5, () => pick([...NAMES, 'xxx', 'main'])],
      [4, ref],
    ]);
  const commit = () =>
    weighted([
      [22, name],
      [2, () => pick(commits).slice(0, pick([4, 7, 40]))],
      [3, () => pick(['HEAD', '@', '-', '-', '@{-1}', '@{-2}', '@{u}', '@{0}', '@{1}', 'origin/HEAD', 'MERGE_HEAD'])],
      [
        3,
        () =>
          pick([name(), 'HEAD', 'main']) + pick(['~', '~2', '^', '^2', '^0', '^{}', '@{u}', '@{push}', '^{/Step 1}']),
      ],
      [1, () => `${pick([ref(), ''])}...${pick([ref(), ref(), ''])}`],
      [1, () => pick([':/Step 2', ':/nothing', 'main^{tree}', 'main:src/keep', 'main:src'])],
    ]);
  const source = () =>
    weighted([
      [9, commit],
      [3, () => 'HEAD'],
      [1, () => pick(['main^{tree}', 'main:src', 'HEAD:'])],
    ]);
  const file = () => pick(random.chance(0.8) ? files : FILES);
  const path = () =>
    weighted([
      [10, () => posix.relative(`/${folder}`, `/${file()}`)],
      [5, () => pick(PATTERNS)],
      [1, () => pick(MAGIC)],
      [1, () => `./${pick(NAMES)}`],
      [1, () => repo.path(file())],
    ]);
  const paths = () => Array.from({ length: pick([1, 1, 1, 2, 2, 3]) }, path);
  return { name, commit, source, path, paths, newName: () => pick(['new', 'new', 'topic/one', 'main', ...NAMES]) };
}

/** `word` is the one that git may find ambiguous. */
function generateCommand(random, world) {
  const { pick, weighted } = random;
  const { name, commit, source, path, paths, newName } = vocabulary(random, world);
  const maybe = (probability, choices) => (random.chance(probability) ? pick(choices).split(' ') : []);
  const end = () => maybe(0.2, ['--']);
  const moving = () => [
    ...maybe(0.25, ['-f', '--force', '-m', '-m', '--merge', '--conflict=diff3']),
    ...maybe(0.15, ['-q', '--progress', '--no-guess', '--guess', '--ignore-other-worktrees', '--no-force', '--qui']),
  ];
  const tracking = (probability) =>
    maybe(probability, ['-t', '--track', '--track=direct', '--track=inherit', '--no-track']);
  const restoring = () => [
    ...maybe(0.25, ['--ours', '--theirs', '-m', '--conflict=diff3', '-p', '-p', '-f', '-q', '--ours --theirs']),
    ...maybe(0.2, ['--overlay', '--no-overlay', '--no-overlay']),
  ];
  const places = () => maybe(0.55, ['--staged', '-S', '-W', '-SW', '--staged --worktree', '--ignore-unmerged']);
  const start = () => (random.chance(0.75) ? commit() : undefined);
  const command = (verb, options, word, rest = []) => ({ verb, options, word, rest });
  return weighted([
    [14, () => command('checkout', [], name())],
    [10, () => command('checkout', moving(), commit(), end())],
    [4, () => command('checkout', [...moving(), ...tracking(1)], name(), end())],
    [4, () => command('checkout', [...moving(), pick(['--detach', '-d'])], start(), end())],
    [
      11,
      () =>
        command(
          'checkout',
          [...moving(), ...tracking(0.4), pick(['-b', '-b', '-B', '-lb']), newName()],
          start(),
          end(),
        ),
    ],
    [2, () => command('checkout', [...moving(), '--orphan', newName()], start())],
    [1, () => command('checkout', [pick(['-f', '-p'])], undefined)],
    [5, () => command('checkout', restoring(), path())],
    [7, () => command('checkout', restoring(), undefined, ['--', ...paths()])],
    [9, () => command('checkout', restoring(), source(), ['--', ...paths()])],
    [7, () => command('checkout', restoring(), random.chance(0.7) ? source() : path(), paths())],
    [6, () => command('switch', [...moving(), ...tracking(0.15), ...maybe(0.2, ['-d', '--detach'])], commit())],
    [5, () => command('switch', [...moving(), ...tracking(0.4), pick(['-c', '-C', '--create']), newName()], start())],
    [1, () => command('switch', [...maybe(0.3, ['--discard-changes']), '--orphan', newName()], undefined)],
    [7, () => command('restore', [...restoring(), ...places()], undefined, [...end(), ...paths()])],
    [
      7,
      () =>
        command(
          'restore',
          [...restoring(), ...places(), ...pick([[`--source=${source()}`], ['-s', source()]])],
          undefined,
          [...end(), ...paths()],
        ),
    ],
  ]);
}

const argumentsOf = ({ verb, options, word, rest }) => [
  verb,
  ...options,
  ...(word === undefined ? [] : [word]),
  ...rest,
];

/** The command as someone would type or paste it. */
function textOf(random, command) {
  const quote = random.pick(["'", '"']);
  const [verb, ...words] = argumentsOf(command).map((word) => (/\s/.test(word) ? quote + word + quote : word));
  if (verb === 'checkout' && random.chance(0.6)) return words.join(' ');
  const line = ['git', verb, ...words].join(' ');
  return random.pick([line, line, line, `$ ${line}\n`, `\`${line}\``, `me@box:~/shop (main)$ ${line}`, ` ${line} `]);
}

module.exports = { argumentsOf, generateCommand, textOf };
