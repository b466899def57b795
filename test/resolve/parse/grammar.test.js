const { MAX_TEXT_LENGTH } = require('../../../src/resolve/parse/parse');
const { checker, remote } = require('../table');

const shop = (config) => ({
  local: ['main', 'topic'],
  remote: ['origin/feat'],
  tags: ['v1'],
  files: ['a.txt', 'b.txt', 'my notes.txt'],
  visits: ['topic'],
  config: {
    remotes: [remote('origin')],
    tracking: new Map([['topic', { remote: 'origin', merge: ['refs/heads/feat'] }]]),
    ...config,
  },
});
const FEAT = 'at remotes/origin/feat';
const TRACKED = `${FEAT} tracking origin feat`;

describe('options', () => {
  const check = checker(shop());

  describe('that create a branch', () => {
    for (const input of ['-b new', '-bnew', '-c new', '--create=new', 'git switch -c new', '-qb new', '-B new'])
      check(input, 'create new at heads/main');
    check('-b new v1', 'create new at tags/v1');
    check('v1 -b new --', 'create new at tags/v1');
    check('-b new -', 'create new at heads/topic');
    check('-b new origin/feat', `create new ${TRACKED}`);
    check('-b new feat', `create new ${TRACKED}`);
    check('-lb new', 'create new at heads/main +reflog');
    check('-B topic v1', 'reset topic at tags/v1');
    check('git switch -C topic', 'reset topic at heads/main');
    check('-b topic', ['problem: nameExists topic', 'name: switch topic']);
    check('-b topic/x', 'problem: nameBlocked topic/x topic');
    check('-b a..b', 'problem: illegalName a..b ..');
    check('-b new nothing', ['offer: fetch nothing', 'problem: noSuchRevision nothing']);
    check('--orphan new', 'orphan new at heads/main');
    check('--orphan new v1', 'orphan new at tags/v1');
    check('git switch --orphan new', 'orphan new');
  });

  describe('that set an upstream', () => {
    check('-t origin/feat', `create feat ${TRACKED}`);
    check('--track feat', `create feat ${TRACKED}`);
    check('--no-track origin/feat', `create feat ${FEAT}`);
    check('--no-track feat --', `name: create feat ${FEAT}`);
    check('--no-track -b new origin/feat', `create new ${FEAT}`);
    check('--track=direct -b new topic', 'create new at heads/topic tracking . topic');
    check('--track=inherit -b new topic', 'create new at heads/topic tracking origin feat');
    check('-t -b new v1', 'problem: cannotTrack v1');

    for (const [autoSetupMerge, fromRemote, fromLocal] of [
      ['never', FEAT, ''],
      ['always', TRACKED, ' tracking . topic'],
      ['inherit', FEAT, ' tracking origin feat'],
      ['simple', FEAT, ''],
    ]) {
      describe(`with branch.autoSetupMerge ${autoSetupMerge}`, () => {
        const check = checker(shop({ autoSetupMerge }));
        check('-b new origin/feat', `create new ${fromRemote}`);
        check('-b new topic', `create new at heads/topic${fromLocal}`);
        check('feat', `create feat ${autoSetupMerge === 'simple' ? TRACKED : fromRemote}`);
      });
    }

    describe('with branch.autoSetupRebase remote', () => {
      const check = checker(shop({ autoSetupRebase: 'remote' }));
      check('feat', `create feat ${TRACKED} +rebase`);
      check('-t -b new topic', 'create new at heads/topic tracking . topic');

      const tracking = new Map([['topic', { remote: '.', merge: ['refs/heads/main'] }]]);
      const checkInherited = checker(shop({ autoSetupRebase: 'remote', tracking }));
      checkInherited('--track=inherit -b new topic', 'create new at heads/topic tracking . main +rebase');
    });
  });

  describe('that shape a move', () => {
    check('--detach', 'detach at heads/main');
    check('-d topic', 'detach at heads/topic');
    check('--det origin/feat', `detach ${FEAT}`);
    check('-f', 'switch main +force');
    check('-f topic', 'switch topic +force');
    check('git switch -f -c new', 'create new at heads/main');
    check('git switch -f --detach', 'detach at heads/main');
    check('-f --no-force topic', 'switch topic');
    check('git switch --discard-changes topic', 'switch topic +force');
    check('-m topic', 'switch topic +merge');
    check('--conflict=diff3 topic', 'switch topic +merge +diff3');
    check('--conflict zdiff3 topic', 'switch topic +merge +zdiff3');
    check('--ignore-other-worktrees topic', 'switch topic +ignoreOtherWorktrees');
    check('--recurse-submodules topic', 'switch topic +submodules');
    check('-q --progress topic', 'switch topic');
    check('git switch -- topic', 'switch topic');
    check('git switch a.txt', 'offer: fetch a.txt');
  });

  describe('for files', () => {
    check('a.txt b.txt', 'restore a.txt b.txt');
    check('--ours a.txt', 'restore a.txt +ours');
    check('-3 -- a.txt', 'restore a.txt +theirs');
    check('-m -- a.txt', 'restore a.txt +conflict');
    check('--conflict=diff3 -- a.txt', 'restore a.txt +conflict +diff3');
    check('-p a.txt', 'restore a.txt +exactly +patch');
    check('--no-overlay a.txt', 'restore a.txt +exactly');
    check('git restore a.txt', 'restore a.txt +exactly');
    check('git restore --overlay -W a.txt', 'restore a.txt');
    check('git restore topic', 'problem: noSuchPath topic');
  });

  describe('that cannot be run', () => {
    check('--upload-pack=x main', 'problem: unknownOption --upload-pack');
    check('--pathspec-from-file=list', 'problem: unknownOption --pathspec-from-file');
    check('-z main', 'problem: unknownOption -z');
    check('--o main', 'problem: unknownOption --o');
    check('--staged a.txt', 'problem: unknownOption --staged');
    check('-b', 'problem: missingValue -b');
    check('--track=yes origin/feat', 'problem: badValue --track yes');
    check('--force=1 main', 'problem: badValue --force 1');
    check('-b a -B b', 'problem: contradiction -b -B');
    check('-d -b a', 'problem: contradiction -b -d');
    check('-f -m topic', 'problem: contradiction -f -m');
    check('--ours --theirs a.txt', 'problem: contradiction --ours --theirs');
    check('-p --overlay a.txt', 'problem: contradiction -p --overlay');
    check('git switch -p topic', 'problem: contradiction git switch -p');
    check('git restore -b new', 'problem: contradiction git restore -b');
    check('git restore --no-worktree -s main a.txt', 'problem: contradiction git restore --no-worktree');
    check('git restore --no-staged a.txt', 'restore a.txt +exactly');
    check('-b new main a.txt', 'problem: takesNoPaths -b');
    check('main topic -- a.txt', 'problem: extraWord topic');
    check('git switch main topic', 'problem: extraWord topic');
    check('git reset --hard', 'problem: otherCommand git reset --hard');
    check('git -C ../other checkout main', 'problem: otherCommand git -C ../other checkout main');
    check('git constructor x', 'problem: otherCommand git constructor x');
    check('x'.repeat(MAX_TEXT_LENGTH + 1), `problem: tooLong ${MAX_TEXT_LENGTH}`);
    for (const second of ['$(id)', '`id`']) check(`git checkout main ${second}`, `problem: secondCommand ${second}`);
    check('make && make install', 'problem: secondCommand && make install');
  });
});

describe('pasted text', () => {
  const check = checker(shop());
  const PROMPTS = [
    ...['$ ', '% ', '# ', '> ', '❯ ', 'λ ', 'bash-5.2$ ', 'me@box:~/shop$ ', '[me@box shop]# ', 'me@mac shop % '],
    ...[
      '(venv) me@box:~/git/shop (main)$ ',
      '➜  shop git:(main) ✗ ',
      '➜  shop git:(main) ',
      '➜  ~ ',
      'me@box ~/shop (main)> ',
    ],
    ...['PS C:\\Users\\Me\\My Shop> ', 'C:\\shop>', 'C:\\shop [main ≡ +0 ~1 -0]> ', 'me@pc MINGW64 /c/shop (main)\n$ '],
  ];
  for (const prompt of PROMPTS) check(`${prompt}git checkout topic`, 'switch topic');

  for (const input of [
    ...['git co topic', 'Git checkout topic', 'git.exe switch topic', '$ topic', 'git checkout topic;'],
    ...[
      'topic\n',
      'topic\r\n',
      '\n\tgit checkout topic \r\n\r\n',
      'git checkout \\\n  topic',
      'git checkout topic # the fix',
    ],
    ...['`topic`', '`git checkout topic`.', '`` git checkout topic ``', '`$ git checkout topic`'],
    ...['```\ngit checkout topic\n```', '```bash\n$ git checkout topic\n```\n', '```sh git checkout topic ```'],
    '```powershell\r\nPS C:\\shop> git checkout topic\r\n```',
    ...[
      '"topic"',
      "'topic'",
      '“topic”',
      '‘topic’',
      '„topic“',
      '«topic»',
      '“git checkout topic”',
      '"git checkout topic".',
    ],
    ...[
      '\ufeffgit checkout topic',
      'to\u200bpic\u200e',
      'to\u00adpic',
      'git\u00a0checkout\u202ftopic',
      'git\u3000checkout\ttopic',
    ],
    ...['git checkout -', 'git checkout –', '—'],
  ])
    check(input, 'switch topic');

  for (const dash of ['–', '—', '‑', '−', '－']) check(`git checkout ${dash}b new`, 'create new at heads/main');
  for (const dashes of ['–', '—', '––', '–-']) {
    check(`git checkout ${dashes}no‑track origin/feat`, `create feat ${FEAT}`);
    check(`git checkout ${dashes} a.txt`, 'restore a.txt');
  }
  for (const path of ['"my notes.txt"', '“my notes.txt”', "my' 'notes.txt", 'my\\ notes.txt'])
    check(`git checkout -- a.txt ${path}`, 'restore a.txt my notes.txt');
  check('`push it`', ['problem: likeCommand push it', 'offer: create push-it at heads/main']);
});
