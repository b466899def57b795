// Which branches are bases, and in which order.
const assert = require('node:assert/strict');
const { baseBranches, isBase, isLongLived } = require('../../../src/resolve/refs/defaultBranch');
const { shortRefName } = require('../../../src/resolve/refs/upstream');
const { remote, sceneWith } = require('../table');

/** `heads` gives a remote's default by the remote, and `tracks` an upstream by the branch. */
function sceneOf({ local = ['main'], remotes = [], heads = {}, tracks = {} }) {
  const trackingOf = ([name, ...branch]) => ({ remote: name, merge: [`refs/heads/${branch.join('/')}`] });
  return sceneWith({
    local,
    remote: remotes,
    symbolic: new Map(
      Object.entries(heads).map(([name, head]) => [`refs/remotes/${name}/HEAD`, `refs/remotes/${name}/${head}`]),
    ),
    config: {
      remotes: [...new Set(remotes.map((name) => name.split('/')[0]))].map((name) => remote(name)),
      tracking: new Map(Object.entries(tracks).map(([branch, upstream]) => [branch, trackingOf(upstream.split('/'))])),
    },
  });
}

describe('the base branches', () => {
  const check = (title, scene, expected) =>
    it(title, async () => {
      const spell = ({ ref, local }) => [ref, local].filter(Boolean).map(shortRefName).join(' as ');
      assert.deepEqual(baseBranches(await sceneOf(scene)).map(spell), expected);
    });

  check('are none where no name is a usual one', { local: ['work'] }, []);
  check('are the local default without a remote', { local: ['develop', 'master'] }, ['master as master']);
  check("follow a remote's HEAD", { remotes: ['origin/main', 'origin/next'], heads: { origin: 'next' } }, [
    'origin/next',
  ]);
  check('pass over a HEAD whose branch is gone', { remotes: ['origin/main'], heads: { origin: 'master' } }, [
    'origin/main as main',
  ]);
  check('have develop after the default', { remotes: ['origin/develop', 'origin/main', 'origin/staging'] }, [
    'origin/main as main',
    'origin/develop',
  ]);
  check(
    'have develop once where it is the default',
    { local: ['develop', 'main'], remotes: ['origin/develop', 'origin/main'], heads: { origin: 'develop' } },
    ['origin/develop as develop'],
  );
  check(
    "start with the parent's in a fork",
    { remotes: ['origin/main', 'upstream/master'], heads: { origin: 'main' }, tracks: { main: 'upstream/master' } },
    ['upstream/master as main', 'origin/main as main'],
  );
  check(
    'pass over an upstream that is gone',
    { remotes: ['origin/main', 'upstream/topic'], tracks: { main: 'upstream/main' } },
    ['origin/main as main'],
  );

  it('include a local copy under another name, but no topic that tracks one', async () => {
    const local = ['main', 'upstream-main', 'topic'];
    const tracks = { main: 'origin/main', 'upstream-main': 'upstream/main', topic: 'origin/main' };
    const bases = baseBranches(await sceneOf({ local, remotes: ['origin/main', 'upstream/main'], tracks }));
    assert.deepEqual(
      local.filter((name) => isBase(`refs/heads/${name}`, bases)),
      ['main', 'upstream-main'],
    );
  });
});

it('a long-lived name is a usual one, a release or a protected one', () => {
  const naming = { isProtected: (name) => name === 'qa' };
  const names = ['dev', 'dev-tools', 'release/1.0', 'release-notes', 'qa', 'fix/main', 'production'];
  assert.deepEqual(
    names.filter((name) => isLongLived(name, { naming })),
    ['dev', 'release/1.0', 'qa', 'production'],
  );
});
