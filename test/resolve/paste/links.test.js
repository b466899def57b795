const { checker, remote } = require('../table');

const hostedAt = (url) =>
  checker({
    local: [],
    remote: ['origin/main', 'origin/fix/cart', 'origin/v1'],
    tags: ['v1', 'v1.9.0', 'v1.10.0', 'v2.0.0-rc.1', 'pkg@1.0', 'nightly'],
    tips: { 'origin/fix/cart': [9], 'v1.9.0': [9], 'v1.10.0': [8], 'v2.0.0-rc.1': [7] },
    config: { remotes: [{ ...remote('origin'), urls: [url] }] },
  });
const CART = 'create fix/cart at remotes/origin/fix/cart tracking origin fix/cart';

describe("a request's link", () => {
  for (const [ref, urls, links] of [
    [
      'pull/7/head',
      [
        'https://github.com/shop/web',
        'git@github-work:shop/web.git',
        'work:shop/web',
        'git@github.com-me:Shop/web.git',
        'ssh://git@ssh.github.com:443/shop/web.git',
      ],
      [
        'github.com/shop/web/pull/7/files',
        'https://github.com/shop/web/pull/7#issuecomment-1',
        'See [it](https://github.com/shop/web/pull/7).',
        '<https://github.com/shop/web/pull/7|Fix it>',
        '<github.com/shop/web/pull/7>',
      ],
    ],
    [
      'merge-requests/7/head',
      [
        'git@example.invalid:group/team/web.git',
        'https://example.invalid/gitlab/group/team/web.git',
        'lab:group/team/web',
      ],
      ['https://example.invalid/gitlab/group/team/web/-/merge_requests/7/diffs?view=inline#note_1'],
    ],
    ['pull/7/head', ['ssh://git@codeberg.org/shop/web.git'], ['codeberg.org/shop/web/pulls/7/commits']],
    [
      'pull/7/merge',
      [
        'git@ssh.dev.azure.com:v3/org/My%20Shop/web',
        'https://org@dev.azure.com/org/My%20Shop/_git/web',
        'org@vs-ssh.visualstudio.com:v3/org/My%20Shop/web',
        'azure:v3/org/My%20Shop/web',
      ],
      [
        'https://dev.azure.com/org/My%20Shop/_git/web/pullrequest/7?_a=files',
        'https://org.visualstudio.com/My%20Shop/_git/web/pullrequest/7',
      ],
    ],
    [
      'pull-requests/7/from',
      ['ssh://git@git.example.invalid:7999/shop/web.git', 'https://git.example.invalid/bitbucket/scm/shop/web.git'],
      ['https://git.example.invalid/bitbucket/projects/SHOP/repos/web/pull-requests/7/overview'],
    ],
    [
      'changes/07/7/*',
      ['ssh://me@review.example.invalid:29418/shop/web', 'https://review.example.invalid/a/shop/web'],
      ['https://review.example.invalid/c/shop/web/+/7', 'https://review.example.invalid/#/c/7/'],
    ],
    [
      'changes/34/1234/2',
      ['https://go.googlesource.com/tools'],
      ['https://go-review.googlesource.com/c/tools/+/1234/2/a.go'],
    ],
  ]) {
    for (const url of urls) {
      describe(`with a remote at ${url}`, () => {
        const check = hostedAt(url);
        for (const link of links) check(link, `get refs/${ref} from origin`);
      });
    }
  }

  describe('on a forge that publishes no ref', () => {
    const check = hostedAt('git@bitbucket.org:shop/web.git');
    for (const text of ['https://bitbucket.org/shop/web/pull-requests/7/diff', '#7'])
      check(text, ['problem: noPullRequestRefs Bitbucket Cloud', `listed: ${CART}`]);
    check('https://bitbucket.org/shop/web/branch/fix/cart?dest=main', CART);
  });

  describe('to another forge', () => {
    hostedAt('git@github.com:shop/web.git')(
      'https://gitlab.com/shop/web/-/merge_requests/7',
      'problem: noSuchRemote gitlab.com/shop/web',
    );
    hostedAt('git@gitlab-work:shop/web.git')('github.com/shop/web/pull/7', 'problem: noSuchRemote github.com/shop/web');
  });
});

describe("a request's number", () => {
  const check = hostedAt('git@github.com:shop/web.git');
  for (const text of [
    'PR 7',
    'pr #7',
    'PR#7',
    'Pull request 7',
    '#7.',
    '`#7`',
    'pull/7/head',
    'refs/pull/7/head',
    'shop/web#7',
    'git checkout pull/7/head',
    'Fix it by sam · Pull Request #7 · shop/web',
  ])
    check(text, 'get refs/pull/7/head from origin');
  for (const text of ['!7', 'MR 7', 'merge-requests/7/head']) check(text, 'get refs/merge-requests/7/head from origin');
  check('refs/changes/07/7/3', 'get refs/changes/07/7/3 from origin');
});

describe('other links', () => {
  const check = hostedAt('git@example.invalid:shop/web.git');
  const at = (page) => `https://example.invalid/shop/web/${page}`;
  for (const page of [
    ...['compare/main...fix/cart', 'compare/fix/cart?expand=1', 'compare/v1..fix%2Fcart', 'pull/new/fix/cart'],
    ...['-/compare?from=main&to=fix/cart', '-/merge_requests/new?merge_request%5Bsource_branch%5D=fix%2Fcart'],
    ...[
      'browse?at=refs%2Fheads%2Ffix%2Fcart',
      '?path=/a&version=GBfix/cart',
      'blame/fix/cart/a.ts',
      '+/refs/heads/fix/cart',
    ],
  ])
    check(at(page), CART);
  check(at('tree/refs/tags/v1'), 'detach at tags/v1');
  check(at('releases/tag/pkg@1.0'), 'detach at tags/pkg@1.0');
  check(at('blob/HEAD/src/a.ts#L3'), 'create main at remotes/origin/main tracking origin main');
  check(at('releases/latest'), ['listed: detach at tags/v1.10.0', 'listed: detach at tags/v1.9.0']);
});
