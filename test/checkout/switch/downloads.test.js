// A switch that has to download: it can do without, it never waits on a terminal, and Cancel ends all of it.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { setTimeout } = require('node:timers/promises');
const { contextFor } = require('../../support/box');
const { itOnLinux, itOnPosix, kinds, shop, switchTo } = require('../../support/examples');
const { skipWithout } = require('../../support/needs');
const { Repository } = require('../../support/repository');

describe('a file that Git LFS cannot download', () => {
  before(function () {
    skipWithout(this, 'lfs');
  });

  function withLostObject() {
    const repo = Repository.create({ '.gitattributes': '*.bin filter=lfs -text\n' });
    repo.git('lfs', 'install', '--local');
    repo.side('topic', { 'lost.bin': 'lost\n', 'here.bin': 'here\n' });
    repo.git('init', '-q', '--bare', '../server.git');
    repo.git('remote', 'add', 'origin', `file://${repo.path('../server.git')}`);
    const [, a, b] = /sha256:(..)(..)/.exec(repo.git('show', 'topic:lost.bin'));
    return repo.write({ [`.git/lfs/objects/${a}/${b}`]: null });
  }

  itOnPosix('stays a pointer if the user goes on without it, and the others are whole', async () => {
    const repo = withLostObject();
    assert.deepEqual([(await switchTo(repo, 'topic')).kind, repo.branch], ['cancelled', 'main']);
    const result = await switchTo(repo, 'topic', ['skipDownloads']);
    assert.deepEqual([result.asked[0].files, repo.branch, repo.status()], [['lost.bin'], 'topic', []]);
    assert.deepEqual([repo.read('here.bin'), repo.read('lost.bin').slice(0, 8)], ['here\n', 'version ']);
  });

  itOnPosix('is asked about in a clone where Git LFS has never run', async () => {
    const repo = withLostObject().write({ '.git/lfs': null });
    const result = await switchTo(repo, 'topic', ['skipDownloads']);
    assert.deepEqual([kinds(result), repo.branch], [['lfsMissing'], 'topic']);
  });
});

describe('every git that we start', () => {
  itOnLinux('is told not to prompt, and leads a session that has no terminal', async () => {
    const repo = shop();
    repo.hook('post-checkout', 'echo $GIT_TERMINAL_PROMPT $PPID $(cut -d" " -f6,7 /proc/$PPID/stat) > ../seen');
    await switchTo(repo, 'topic');
    assert.match(repo.read('../seen'), /^0 (\d+) \1 0\n$/);
  });

  itOnPosix('ends with the programs that it started, when it is cancelled', async () => {
    const repo = shop();
    const { git } = await contextFor(repo);
    const cancel = new AbortController();
    const stalls = `alias.stall=!sh -c 'sleep 600 & echo $! > ../pid.new; mv ../pid.new ../pid; wait'`;
    const running = git.run(['-c', stalls, 'stall'], { signal: cancel.signal, expect: 'any' });
    while (!fs.existsSync(repo.path('../pid'))) await setTimeout(10);
    cancel.abort();
    // The output stays open for as long as any of them lives.
    await assert.rejects(running, { name: 'AbortError' });
    const alive = () => /^[^Z]/.test(spawnSync('ps', ['-o', 'stat=', '-p', repo.read('../pid').trim()]).stdout);
    while (alive()) await setTimeout(10);
  });
});
