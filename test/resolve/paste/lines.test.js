const { checker, remote } = require('../table');

describe('a line from a terminal or a document', () => {
  const check = checker({
    local: ['main', 'topic', 'docs', 'v1', 'v1.2', '<main>'],
    remote: ['origin/feat'],
    tags: ['v2'],
    files: ['src/app.ts', 'my notes.txt', 'größe.txt', 'docs/a.md', 'a/docs/a.md'],
    config: { remotes: [remote('origin')] },
  });
  for (const text of [
    ...[
      '* topic',
      '+ topic',
      '* topic  4f2a91c [origin/topic: ahead 1, behind 2] Fix a & b (#7)',
      '  topic 4f2a91c Fix `main`',
    ],
    ...['On branch topic', '## topic...origin/topic [ahead 1]', "Switched to branch 'topic'", 'Branch: topic'],
    ...[
      '<topic>',
      'topic.',
      'topic,',
      '`topic`.',
      '“topic”.',
      '**topic**',
      '(topic)',
      'git checkout topic.',
      'git checkout <topic>',
    ],
  ])
    check(text, 'switch topic');
  check('It is on `topic` now', 'subject: switch topic');
  for (const text of [
    ' * [new branch]      feat       -> origin/feat',
    '   4f2a91c..9be01d7  feat -> origin/feat',
    ' + 4f2a91c...9be01d7 feat -> upstream/feat  (forced update)',
    ' * branch            feat       -> FETCH_HEAD',
    '  remotes/origin/HEAD -> origin/feat',
    '  remotes/origin/feat 4f2a91c Subject',
  ])
    check(text, 'create feat at remotes/origin/feat tracking origin feat');
  check(' * [new tag]  v2 -> v2', 'detach at tags/v2');
  check('* (HEAD detached at v2) 4f2a91c Subject', 'detach at tags/v2');
  check('<fresh>', 'offer: fetch fresh');

  for (const text of [
    ...[
      '\tmodified:   src/app.ts',
      'both modified: src/app.ts',
      'renamed:    old.ts -> src/app.ts',
      ' M src/app.ts',
      'M\tsrc/app.ts',
    ],
    ...['a/src/app.ts', '+++ b/src/app.ts', 'diff --git a/src/app.ts b/src/app.ts', ' src/app.ts | 3 ++-'],
    ...[
      'src/app.ts:12:5',
      'src/app.ts:12:5 - error TS1: `x`',
      'src\\app.ts(12,5): error',
      'src/app.ts#L12',
      '.\\src\\app.ts',
    ],
    ...['    at run (/home/me/shop/src/app.ts:12:5)', 'File "src/app.ts", line 3', 'file:///home/me/shop/src/app.ts'],
  ])
    check(text, 'restore src/app.ts');
  check('modified:   my notes.txt', 'restore my notes.txt');
  check('modified:   "gr\\303\\266\\303\\237e.txt"', 'restore größe.txt');
  check('C:\\Users\\me\\My Code\\shop\\src\\app.ts', 'file: restore src/app.ts');
  check('modified:   nowhere.c', 'problem: noSuchPath nowhere.c');
  checker({ roots: ['C:\\shop'], files: ['src/app.ts'] })('c:\\shop\\src\\app.ts:12:5', 'restore src/app.ts');

  describe('yields to the text as typed', () => {
    check('<main>', 'switch <main>');
    check('a/docs/a.md', ['offer: fetch a/docs/a.md', 'restore a/docs/a.md']);
    check('v1.', 'name: switch v1.2');
  });
});
