// What must hold between git's result and our rows. Every function returns an outcome's name, or throws.
const { resolve } = require('../../../src/resolve/resolve');
const { differences } = require('./bench');
const { findDeliberate, refusesBothSides } = require('./deliberate');
const { argumentsOf } = require('./inputs');

const AMBIGUOUS = /matched multiple|could be both|both revision and filename|ambiguous (information|object name)/;
/** The answers that git takes for granted. */
const CONSENT = {
  restore: 'discard',
  discardAll: 'discard',
  resetBranch: 'reset',
  detachedCommits: 'goOn',
  ignored: 'overwrite',
};

const consent = (question) => (question.kind === 'hunks' ? question.hunks : CONSENT[question.kind]);
const same = (a, b) => differences(a, b).length === 0;

function fail(reason, effect, ours, expected) {
  const keys = expected ? differences(expected, ours.state).slice(0, 5) : [];
  throw new Error(
    [
      reason,
      `row: ${JSON.stringify(effect)}`,
      ...(ours
        ? [`result: ${ours.result.kind} ${JSON.stringify(ours.result.detail ?? ours.result.refusal ?? ours.asked)}`]
        : []),
      ...keys.map((key) => `${key}: git ${JSON.stringify(expected[key])}, we ${JSON.stringify(ours.state[key])}`),
    ].join('\n  '),
  );
}

function spellRestore({ source, pathspecs, staged, worktree, overlay, patch, side, conflictStyle }) {
  const sides = { ours: '--ours', theirs: '--theirs', conflict: `--conflict=${conflictStyle ?? 'merge'}` };
  const options = [
    source && `--source=${source.rev}`,
    staged && '--staged',
    worktree && '--worktree',
    ...(patch ? ['--patch'] : [sides[side] ?? '--ignore-unmerged', overlay && !side && '--overlay']),
  ];
  return [['restore', ...options.filter(Boolean), '--', ...pathspecs]];
}

/** Git commands that do what a row says and leave nothing to guess. Undefined for a row that is a question. */
function spellOut(effect) {
  if (effect.kind === 'restore') return spellRestore(effect);
  const { kind, branch, start, upstream, options } = effect;
  const checkout = [
    'checkout',
    options.force && '--force',
    options.merge && `--conflict=${options.conflictStyle ?? 'merge'}`,
    options.ignoreOtherWorktrees && '--ignore-other-worktrees',
  ].filter(Boolean);
  if (kind === 'switch') return [[...checkout, branch, '--']];
  if (kind === 'detach') return [[...checkout, '--detach', start.rev, '--']];
  if (kind === 'orphan')
    return [
      start ? [...checkout, '--orphan', branch, start.rev, '--'] : ['switch', ...checkout.slice(1), '--orphan', branch],
    ];
  if (kind !== 'create' && kind !== 'reset') return undefined;
  const settings = upstream
    ? [['remote', upstream.remote], ['merge', upstream.merge[0]], ...(upstream.rebase ? [['rebase', 'true']] : [])]
    : [];
  return [
    [...checkout, '--no-track', kind === 'create' ? '-b' : '-B', branch, start.rev, '--'],
    ...settings.map(([key, value]) => ['config', `branch.${branch}.${key}`, value]),
  ];
}

/** Runs a row, and checks it against the commands that spell it out. Where those fail too, it must stop at a question. */
async function runAsSaid({ bench }, effect) {
  const commands = spellOut(effect)?.map((args) => ['-C', bench.repo.root, ...args]);
  const ours = await bench.run(effect, consent);
  const said = commands && bench.git(...commands);
  if (ours.result.kind === 'failed') fail('The row failed', effect, ours);
  if (said?.ok && same(said.state, ours.state)) return ours;
  if (findDeliberate('row', { bench, effect, ours, git: said, start: bench.start })) return ours;
  if (said?.ok) fail('The row does not do what it says', effect, ours, said.state);
  // Git gives up on `-m` when changes are staged. Bringing changes along has tests of its own.
  if (effect.options?.merge && ours.result.kind === 'moved') return ours;
  const switchesToTracker = effect.kind === 'reuse' && ours.state.HEAD === `ref: refs/heads/${effect.branch}`;
  if (!switchesToTracker && !same(bench.start, ours.state))
    fail(`The row went on where git says ${said?.stderr}`, effect, ours, bench.start);
  return ours;
}

/** The same command, made unambiguous in each way that git has. */
function readingsOf(command, { remotes }) {
  const { verb, word, rest } = command;
  const paths = rest.filter((each) => each !== '--');
  const asRevision = (name) =>
    argumentsOf({ ...command, word: name, rest: verb === 'checkout' ? ['--', ...paths] : [] });
  return [
    asRevision(word),
    ...['refs/heads/', 'refs/tags/'].filter(() => command.options.length).map((prefix) => asRevision(prefix + word)),
    ...remotes.map((remote) => ['-c', `checkout.defaultRemote=${remote}`, ...asRevision(word)]),
    ...(verb === 'checkout' && !rest.includes('--')
      ? [argumentsOf({ ...command, word: undefined, rest: ['--', word, ...paths] })]
      : []),
  ];
}

async function judgeAmbiguity(trial, { first, meanings }, git) {
  const { bench, command, world } = trial;
  if (refusesBothSides(first ?? {})) return 'git refuses, and so do we';
  const runs = [];
  for (const { effect } of meanings) runs.push({ effect, ours: await runAsSaid(trial, effect) });
  for (const args of command.word === undefined ? [] : readingsOf(command, world)) {
    const reading = bench.git(args);
    const isReached = ({ effect, ours }) =>
      same(ours.state, reading.state) ||
      findDeliberate('row', { bench, effect, ours, git: reading, start: bench.start });
    if (reading.ok && !runs.some(isReached))
      fail(
        `No row for git ${args.join(' ')}`,
        meanings.map((row) => row.effect),
      );
  }
  if (!meanings.length) return 'git refuses, and so do we';
  if (git.stderr.includes('ambiguous information') && meanings.length < 2)
    fail('One row for two remotes', meanings[0].effect);
  return 'git finds it ambiguous, and we offer every meaning';
}

async function judgeSuccess(trial, { first, meanings }, git) {
  const { bench, command } = trial;
  const { effect } = first ?? {};
  const facts = { bench, command, effect, meanings, git, start: bench.start };
  const otherwise = findDeliberate('reading', facts);
  if (otherwise) {
    if (meanings.length) await runAsSaid(trial, effect);
    return otherwise;
  }
  if (!meanings.length) fail('Git succeeds, and we have no meaning', effect);
  const ours = await bench.run(effect, consent);
  if (ours.result.kind === 'failed') fail('The row failed', effect, ours);
  if (same(git.state, ours.state)) {
    if (ours.asked.includes('ignored')) return 'differs: an ignored file is asked about';
    return same(bench.start, git.state) ? 'same as git, which changes nothing' : 'same as git';
  }
  return findDeliberate('row', { ...facts, ours }) ?? fail('The first row differs from git', effect, ours, git.state);
}

async function judge(trial) {
  const { bench, command, scope, text } = trial;
  const resolution = await resolve(text, scope);
  const git = bench.git(argumentsOf(command));
  if (git.ok) return judgeSuccess(trial, resolution, git);
  if (AMBIGUOUS.test(git.stderr)) return judgeAmbiguity(trial, resolution, git);
  if (!resolution.candidates.length) fail('A dead end');
  if (!resolution.meanings.length) return 'git refuses, and so do we';
  await runAsSaid(trial, resolution.first.effect);
  return 'git refuses, and our row does what it says or asks';
}

module.exports = { judge };
