// Random actions, each with the state that its row promises. `reached` asks git and the disk, never the product.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { Repository } = require('../../support/repository');
const { blobId } = require('../../support/state');
const { storedForms } = require('./features');
const { PATHS } = require('./generate');
const { marksIn } = require('./held');
const { namesFrom } = require('./observe');
const { NAMES } = require('./people');

const startAt = (name) =>
  name === 'base' ? { kind: 'tag', name, rev: 'refs/tags/base' } : { kind: 'branch', name, rev: `refs/heads/${name}` };
const userMarks = (files) => files.flatMap(({ content }) => marksIn(content)).filter((mark) => mark.startsWith('user'));

/** Each line that the user wrote is in the work tree, apart from those in the files `excepted`. */
function assertEditsPresent(before, after, excepted, message) {
  const present = new Set(userMarks(Object.values(after.files)));
  const isEdit = (path) => !excepted.includes(path) && before.status.has(path);
  const isCommitted = (mark) => before.committedText.includes(mark);
  const wanted = Object.entries(before.files).flatMap(([path, file]) => (isEdit(path) ? file : []));
  assert.deepEqual(
    userMarks(wanted).filter((mark) => !present.has(mark) && !isCommitted(mark)),
    [],
    message,
  );
}

/** Whether git calls the file modified although it holds what the index has, as under a newer line-ending rule. */
function onlyLooksEdited({ files, index, status }, path) {
  const entry = index.find((each) => each.path === path);
  return (
    status.get(path) === ' M' &&
    storedForms(files[path]?.content ?? '')
      .map(blobId)
      .includes(entry.oid)
  );
}

/** No file of the user's goes unless a question listed it, or the index or a commit still has it. */
function assertOnlyShownFilesGo(before, after, asked) {
  const shown = new Set(asked.flatMap(({ files = [] }) => files));
  const isStored = (oid) => after.index.some((entry) => entry.oid === oid) || before.held.reachable.has(oid);
  const unshown = Object.entries(before.files)
    .filter(
      ([path, file]) => userMarks([file]).length && after.files[path]?.content !== file.content && !shown.has(path),
    )
    .filter(([, { content }]) => !storedForms(content).map(blobId).some(isStored));
  assert.deepEqual(unshown, [], 'discarded without being shown');
}

function assertEditsAsAnswered({ before, after, result, user }) {
  const choice = user.answers.inTheWay ?? result.edits?.choice;
  if (user.answers.operation || user.answers.unmerged || result.restored) return;
  const isTracked = (path) => !['??', '!!'].includes(after.status.get(path));
  const changed = [...after.status.keys()].filter(
    (path) => isTracked(path) && path !== 'mod' && !onlyLooksEdited(after, path),
  );
  if (choice === 'bring') {
    const forecast = user.asked.findLast(({ kind }) => kind === 'inTheWay')?.conflicts;
    if (forecast) assert.deepEqual(result.conflicts, forecast, 'the forecast was wrong');
    if (!result.conflicts.length)
      assertEditsPresent(before, after, result.overwritten, 'changes were not brought along');
  } else if (choice === 'leave') {
    assert.deepEqual(
      [after.oid ? changed : [], after.stashes.length],
      [[], before.stashes.length + 1],
      'changes were not left',
    );
  } else {
    assertOnlyShownFilesGo(before, after, user.asked);
    const discarded = user.asked.flatMap(({ kind, files }) => (/^(inTheWay|discardAll)$/.test(kind) ? files : []));
    if (after.oid && before.oid)
      assert.deepEqual(
        changed.filter((path) => discarded.includes(path) || !before.status.has(path)),
        [],
        'files are not as the target has them',
      );
  }
}

function randomMove({ random, repo }, { branches }) {
  const options = random.pick([{}, {}, {}, {}, { force: true }, { merge: true }]);
  const existing = Object.keys(branches).sort();
  const name = random.pick(existing) ?? 'base';
  const start = startAt(random.oneIn(5) ? 'base' : name);
  const oid = repo.oid(start.rev);
  const upstream =
    start.kind === 'branch' && random.oneIn(2) ? { remote: '.', merge: [start.rev], rebase: false } : undefined;
  const [fresh, reset] = [random.pick(['new', 'new', 'new/x', 'other']), random.pick(NAMES.slice(0, 3))];
  const switchTo = {
    task: { kind: 'switch', branch: name, options },
    git: ['switch', name],
    branch: name,
    oid: branches[name],
  };
  return random.pick([
    ...(existing.length ? [switchTo, switchTo, switchTo, switchTo] : []),
    {
      task: { kind: 'create', branch: fresh, start, upstream, options },
      git: ['switch', '-c', fresh, start.rev],
      branch: fresh,
      oid,
    },
    {
      task: { kind: 'reset', branch: reset, start, options },
      git: ['switch', '-C', reset, start.rev],
      branch: reset,
      oid,
    },
    { task: { kind: 'detach', start, options }, git: ['switch', '--detach', start.rev], oid },
    random.pick([
      {
        task: { kind: 'orphan', branch: fresh, start, options },
        git: ['checkout', '--orphan', fresh, start.rev],
        branch: fresh,
      },
      { task: { kind: 'orphan', branch: fresh, options }, git: ['switch', '--orphan', fresh], branch: fresh },
    ]),
  ]);
}

/** Where a worktree holds the branch, the user may have chosen to go there without one, or on a new one. */
function expectedHead({ branch, oid }, { answers }) {
  const instead = { detach: { oid }, newBranch: { branch: answers.branchName, oid } }[
    answers.heldElsewhere ?? answers.currentBranch
  ];
  return instead ? [instead.branch, oid] : [branch, oid];
}

function move(world, state) {
  const chosen = randomMove(world, state);
  const { task, git } = chosen;
  const leaves = !task.options.force && !task.options.merge && world.random.oneIn(8);
  return {
    task: leaves ? { kind: 'switchAndLeave', destination: task } : task,
    git,
    success: 'moved',
    reached(facts) {
      const { after, user } = facts;
      // An abort may have moved the branch that the row was made for.
      if (user.answers.operation) return assert.equal(after.branch, expectedHead(chosen, user)[0]);
      assert.deepEqual([after.branch, after.oid], expectedHead(chosen, user));
      if (task.upstream) assert.equal(world.repo.upstream(task.branch), `. ${task.upstream.merge}`);
      assertEditsAsAnswered(facts);
    },
  };
}

function restore({ random, repo }, { index, branches }) {
  const source = random.oneIn(3) ? undefined : startAt(random.pick([...Object.keys(branches).sort(), 'base']));
  const [staged, worktree] = source
    ? random.pick([
        [true, true],
        [true, true],
        [true, false],
        [false, true],
      ])
    : [false, true];
  const names = [...index.map(({ path }) => path), ...PATHS].filter((name) => name.isWellFormed());
  const pathspecs = random.oneIn(2) ? ['.'] : random.several(1, 4, () => `:(literal)${random.pick(names)}`);
  const isNamed = (path) => pathspecs.some((each) => each === '.' || `:(literal)${path}/`.startsWith(`${each}/`));
  const inSource = source
    ? namesFrom(repo, 'ls-tree', '-r', '-z', source.rev).map(
        (line) => /^(?<mode>\d+) \w+ (?<oid>\w+)\t(?<path>.*)/s.exec(line).groups,
      )
    : index.filter(({ stage }) => stage === '0');
  return {
    task: { kind: 'restore', source, pathspecs, staged, worktree, overlay: random.oneIn(2), patch: false },
    success: 'restored',
    reached({ before, after, user, result }) {
      const wrong = inSource.filter(({ path, oid, mode }) => {
        const [entry, was] = [after, before].map((state) => state.index.find((each) => each.path === path));
        if (!isNamed(path) || mode === '160000' || /s/i.test(was?.tag ?? '') || result.skipped?.includes(path))
          return false;
        const isOnDisk = after.files[path] && storedForms(after.files[path].content).map(blobId).includes(oid);
        return (staged && entry?.oid !== oid) || (worktree && !isOnDisk);
      });
      assert.deepEqual(wrong, [], 'files were not restored');
      assertOnlyShownFilesGo(before, after, user.asked);
    },
  };
}

function deletion({ random }, { branches, branch: current, operation }) {
  const names = [...new Set(random.several(1, 2, () => random.pick(Object.keys(branches).sort())))].filter(Boolean);
  const isConfirmed = random.oneIn(2);
  return {
    task: {
      kind: 'deleteBranches',
      branches: names.map((name) => ({ name, oid: branches[name] })),
      isConfirmed,
    },
    success: !isConfirmed && `${names}` === current ? 'moved' : 'deleted',
    reached({ after, result }) {
      if (result.kind === 'moved') assert.notEqual(after.branch, current);
      const isNeeded = (name) =>
        name === current ||
        Object.values(after.worktrees).includes(name) ||
        operation['rebase-merge']?.['head-name'].content === `refs/heads/${name}\n`;
      assert.deepEqual(
        names.filter((name) => after.branches[name]),
        result.kept ?? [],
      );
      assert.deepEqual(
        (result.kept ?? []).filter((name) => !isNeeded(name)),
        [],
        'kept without a reason',
      );
    },
  };
}

function worktree(world, state) {
  const chosen = randomMove(world, state);
  if (chosen.task.kind === 'orphan') return undefined;
  return {
    task: { kind: 'newWorktree', move: chosen.task },
    success: 'worktree',
    reached({ before, after, user, result }) {
      const tree = new Repository(result.path);
      assert.deepEqual([tree.branch, tree.oid('HEAD')], expectedHead(chosen, user));
      assert.deepEqual([after.head, after.files, after.index], [before.head, before.files, before.index]);
    },
  };
}

/** The server's branch gets a new commit, which may or may not build on the local one. Returns that. */
function pushToServer({ random, repo }, name) {
  const server = new Repository(repo.path('../server'));
  if (!fs.existsSync(server.root)) {
    repo.git('clone', '-q', '--bare', '.', server.root);
    repo.git('remote', 'add', 'up', server.root);
  }
  const parent =
    server.tryGit('rev-parse', '-q', '--verify', random.pick([name, 'base'])).stdout.trim() || server.oid('base');
  const tip = server.git('commit-tree', '-p', parent, '-m', `Theirs ${random.below(1e9)}`, 'base^{tree}');
  server.git('update-ref', `refs/heads/${name}`, tip);
  return tip;
}

function update(world, { branches }) {
  const { random, repo, features } = world;
  const branch = random.pick(
    Object.keys(branches)
      .filter((name) => ['main', 'one', 'two'].includes(name))
      .sort(),
  );
  if (!branch || features.includes('partial')) return undefined;
  const tip = pushToServer(world, branch);
  repo.git('config', `branch.${branch}.remote`, 'up');
  repo.git('config', `branch.${branch}.merge`, `refs/heads/${branch}`);
  return {
    task: { kind: 'updateBranch', branch },
    success: 'updated',
    reached(facts) {
      const { before, after, user } = facts;
      assert.equal(after.branches[branch], tip);
      if (!user.answers.operation) assert.equal(after.branch, before.branch);
      if (before.branch === branch) assertEditsAsAnswered(facts);
    },
  };
}

function rename({ random }, { branches }) {
  const branch = random.pick(Object.keys(branches).sort());
  return (
    branch && {
      task: { kind: 'renameBranch', branch },
      success: 'done',
      reached({ before, after, user }) {
        const { [branch]: tip, ...others } = before.branches;
        assert.deepEqual(after.branches, { ...others, [user.answers.branchName]: tip });
        assert.deepEqual([after.files, after.index, after.stashes], [before.files, before.index, before.stashes]);
      },
    }
  );
}

function fetch(world, { branches }) {
  const { random, features } = world;
  if (features.includes('partial')) return undefined;
  const name = random.pick(['one', 'two', 'theirs']);
  const tip = pushToServer(world, name);
  const landing = { branch: name, update: random.pick([undefined, 'fastForward', 'reset']) };
  return {
    task: { kind: 'fetchRef', remote: 'up', name, landing, options: {} },
    success: 'moved',
    reached(facts) {
      const { answers } = facts.user;
      const choice = answers.heldElsewhere ?? answers.diverged ?? answers.rewritten ?? answers.behind;
      const branch = choice === 'detach' ? undefined : choice === 'newBranch' ? answers.branchName : name;
      if (answers.operation) return assert.equal(facts.after.branch, branch);
      assert.deepEqual([facts.after.branch, facts.after.oid], [branch, choice === 'asIs' ? branches[name] : tip]);
      assertEditsAsAnswered(facts);
    },
  };
}

function stash({ random, repo }, { stashes }) {
  const listed = random.pick(stashes);
  if (!listed) return undefined;
  const oid = listed.slice(0, 40);
  const others = stashes.filter((each) => each !== listed);
  if (random.oneIn(4))
    return {
      task: { kind: 'discardChanges', stash: { oid } },
      success: 'changesDiscarded',
      reached: ({ after }) => assert.deepEqual(after.stashes, others),
    };
  const added = (...revs) =>
    repo
      .tryGit('diff', '--text', ...revs)
      .stdout.split('\n')
      .filter((line) => line.startsWith('+'))
      .join();
  const marks = userMarks([{ content: added(`${oid}^`, oid) + repo.tryGit('show', '--text', `${oid}^3`).stdout }]);
  const inBase = repo.tryGit('grep', '-aho', 'user-[0-9]*', `${oid}^`).stdout;
  return {
    task: { kind: 'restoreChanges', stash: { oid } },
    success: 'changesRestored',
    reached({ before, after, result, user }) {
      assert.deepEqual(after.stashes, result.keptFiles.length ? stashes : others);
      if (result.conflicts.length || result.keptFiles.length) return;
      const present = userMarks(Object.values(after.files));
      assert.deepEqual(
        marks.filter((mark) => !present.includes(mark) && !inBase.includes(mark)),
        [],
        'changes did not come back',
      );
      assertEditsPresent(
        before,
        after,
        user.asked.flatMap(({ files = [] }) => files),
        'newer changes are gone',
      );
    },
  };
}

function recover({ random, history }) {
  const backup = random.pick(history.flat().filter(({ changes }) => changes.some(({ before }) => before?.file)));
  return (
    backup && {
      task: { kind: 'recover', backup },
      success: 'changesRestored',
      reached({ before, after, result, user }) {
        if (!result.conflicts?.length)
          assertEditsPresent(
            before,
            after,
            user.asked.flatMap(({ files = [] }) => files),
            'newer changes are gone',
          );
        assert.deepEqual([after.head, after.branches, after.stashes], [before.head, before.branches, before.stashes]);
      },
    }
  );
}

/** Any entry, however much has happened since. Each branch that is still where the entry left it goes back. */
function undoOlder({ random, history }) {
  const steps = random.pick(history);
  if (!steps) return undefined;
  const changes = steps.flatMap((backup) => backup.changes);
  return {
    steps,
    task: { kind: 'undo', of: steps.map(({ label }) => label) },
    success: 'undone',
    reached({ before, after, result, user }) {
      const kept = (result.kept ?? []).map(({ name }) => name);
      if (result.notResumed || user.answers.operation) return;
      for (const { name, before: old, after: left } of steps.length === 1
        ? changes.filter(({ kind }) => kind === 'ref')
        : []) {
        const hasMoved = before.branches[name] !== left && before.branches[name] !== old;
        if (hasMoved) assert.ok(kept.includes(name), `${name} is not reported as kept`);
        assert.equal(after.branches[name], kept.includes(name) ? before.branches[name] : old, name);
      }
      const { before: head } = changes.find(({ kind }) => kind === 'head') ?? { before };
      const renamed = changes.find((change) => change.kind === 'rename' && change.after === head.branch);
      const branch = renamed && !result.kept?.length ? renamed.before : head.branch;
      if (after.branch !== undefined || head.branch === undefined) assert.equal(after.branch, branch);
      const shown = user.asked.flatMap(({ files = [] }) => files);
      const own = changes.flatMap(({ path }) => path ?? []);
      if (user.answers.inTheWay !== 'leave' && !result.conflicts?.length)
        assertEditsPresent(before, after, [...shown, ...own], 'unrelated changes are gone');
    },
  };
}

const ACTIONS = [
  move,
  move,
  move,
  move,
  restore,
  restore,
  deletion,
  worktree,
  fetch,
  update,
  rename,
  stash,
  stash,
  recover,
  undoOlder,
  undoOlder,
  undoOlder,
];

function randomAction(world, state) {
  for (;;) {
    const action = world.random.pick(ACTIONS)(world, state);
    if (action) return action;
  }
}

module.exports = { assertEditsPresent, randomAction };
