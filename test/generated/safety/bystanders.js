// What else goes on while an action runs: a reader of tracked files, a program that commits, and a kill.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { at, copyOf } = require('../../support/state');
const { isIgnorable } = require('./generate');
const { namesFrom } = require('./observe');

/** Calls `visit` with the arguments whenever git is about to start or has ended, and no other git is running. */
function betweenCommands({ git }, visit) {
  const { run } = git;
  let running = 0;
  git.run = async (args, options) => {
    if (!running++) visit(args, 'before');
    return run(args, options).finally(() => --running || visit(args, 'after'));
  };
  return () => (git.run = run);
}

const filesAt = (repo, rev) =>
  repo.tryGit('rev-parse', rev).status ? [] : namesFrom(repo, 'ls-tree', '-r', '-z', '--name-only', rev);

function isThere(repo, file) {
  try {
    return !fs.lstatSync(at(repo.root, file)).isDirectory();
  } catch {
    return false;
  }
}

/** Under git a file is missing only for the moment in which it is replaced. */
function createReader(repo, before) {
  const tracked = filesAt(repo, 'HEAD').filter((file) => before.files[file]);
  const [missed, missedByGit] = [new Set(), new Set()];
  return {
    visit(args, moment) {
      const gone = tracked.filter((file) => !isThere(repo, file));
      for (const file of gone) (moment === 'before' && args[0] === 'switch' ? missedByGit : missed).add(file);
    },
    /** Git would refuse to switch over a file that `looksEdited`, so one that the target lacks goes first. */
    check(after, looksEdited) {
      const stillTracked = new Set(filesAt(repo, 'HEAD'));
      const stayed = [...missed].filter((file) => stillTracked.has(file) && after.files[file]);
      assert.deepEqual(
        [...stayed, ...[...missedByGit].filter((file) => !looksEdited(file))],
        [],
        'missing for a while',
      );
    },
  };
}

/** A coding agent that commits everything, at up to two moments. */
function createCommitter(random, repo, before) {
  const commits = [];
  return {
    visit([command], moment) {
      if (commits.length === 2 || !random.oneIn(12)) return;
      repo.tryGit('add', '-A');
      if (repo.tryGit('commit', '-q', '-m', 'By another program').status !== 0) return;
      commits.push(repo.oid('HEAD'));
      this.wasLast ||= moment === 'before' && /^(switch|checkout)$/.test(command);
    },
    commits,
    /** Its commits are held. It has committed nothing that is ignored, and no deletion of a file that is there before and after. */
    check(after) {
      assert.deepEqual(
        commits.filter((oid) => !after.held.objects.has(oid)),
        [],
        'a commit was lost',
      );
      const changed = (filter) =>
        commits.flatMap((oid) =>
          namesFrom(repo, 'diff-tree', '-r', '-z', '--name-only', '--no-commit-id', `--diff-filter=${filter}`, oid),
        );
      const isIndexed = (file) => before.index.some(({ path }) => path === file);
      const isOnBoth = (file) =>
        before.files[file] && isIndexed(file) && after.files[file] && filesAt(repo, 'HEAD').includes(file);
      assert.deepEqual(changed('D').filter(isOnBoth), [], 'a deletion was committed');
      assert.deepEqual(
        changed('A').filter(
          (file) =>
            isIgnorable(file) &&
            !isIndexed(file) &&
            before.files[file]?.content.includes('user-') &&
            !after.index.some(({ path }) => path === file),
        ),
        [],
        'an ignored file was committed',
      );
    },
  };
}

/** A kill leaves the disk as it is at that moment, so a copy made then stands for it. The dead owner's lock is left out. */
function createKill(random, repo) {
  const kill = {
    visit() {
      const folder = repo.path('.git/guided-checkout/backups');
      const isUnderWay =
        fs.existsSync(folder) && fs.readdirSync(folder).some((name) => fs.existsSync(`${folder}/${name}/running`));
      if (kill.left || !isUnderWay || !random.oneIn(6)) return;
      kill.left = copyOf(repo);
      fs.rmSync(kill.left.path('.git/guided-checkout/action.lock'), { recursive: true, force: true });
    },
  };
  return kill;
}

module.exports = { betweenCommands, createCommitter, createKill, createReader };
