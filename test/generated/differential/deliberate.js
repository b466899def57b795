// Where we differ from git on purpose. Each entry's name stands in docs/rules.md, and a test holds it to that.
const { Repository } = require('../../support/repository');
const { differences } = require('./bench');
const { argumentsOf } = require('./inputs');

const isDetached = ({ HEAD }) => !HEAD.startsWith('ref:');
const commitOf = (state) => state[state.HEAD.replace('ref: ', '')] ?? state.HEAD;
const detachesAt = ({ command, git, start }, ref) =>
  isDetached(git.state) &&
  commitOf(git.state) === start[ref] &&
  !command.options.some((each) => /^-d$|^--detach$/.test(each));
const hasConflict = (state) => Object.entries(state).some(([key, entry]) => /^index /.test(key) && /^M /.test(entry));
const refusesBothSides = ({ effect }) => effect?.problem?.options?.join(' ') === '--ours --theirs';
const stopsAt = (question, { ours, start }) => ours.asked.at(-1) === question && !differences(start, ours.state).length;

let autostashes;

/** Newer git carries out `-m` with a stash, and so no longer refuses it when changes are staged. */
function mergesByAutostash() {
  if (autostashes === undefined) {
    const repo = Repository.create({ a: '1\n' }).side('other', { a: '2\n' }).stage({ a: '3\n' });
    repo.tryGit('checkout', '-m', 'other');
    autostashes = repo.branch === 'other';
  }
  return autostashes;
}

const unlabelled = (text) => text?.replace(/([<|>]{7}) .*/g, '$1');

function mergesAlike({ effect, git, ours, start }) {
  if (!effect.options?.merge || !git?.ok) return false;
  return differences(git.state, ours.state).every((key) => {
    const [, side, path] = /^(file|index) (.*)/.exec(key) ?? [];
    if (side === 'file' && unlabelled(git.state[key]) === unlabelled(ours.state[key])) return true;
    // Once one change is in the way git merges the whole tree. A file that is not in the way is the target's here, where
    // git keeps its deletion or makes a conflict of it.
    const wasDeleted = `index ${path}` in start && !(`file ${path}` in start);
    const entry = ours.state[`index ${path}`];
    const isAsTarget =
      entry === undefined ? !(`file ${path}` in ours.state) : /^H .* 0$/.test(entry) && `file ${path}` in ours.state;
    const isTargetsAlone =
      key in ours.state && git.state[key]?.endsWith(ours.state[key].replace(/^H (.*) 0$/, 'M $1 2'));
    if ((wasDeleted && isAsTarget) || isTargetsAlone) return true;
    // Newer git applies a stash, which unstages what was staged and stays after a conflict.
    const wasStaged = side === 'index' && start[key] !== undefined && /^H .* 0$/.test(entry ?? 'H  0');
    return mergesByAutostash() && (wasStaged || (key === 'refs/stash' && ours.state[key] === start[key]));
  });
}

/** Only files differ, a conflict's label shows a rename, and every line that the user wrote is still in a file. */
function pairsRenamesOtherwise({ effect, git, ours, start }) {
  if (!effect.options?.merge || !git?.ok) return false;
  const linesOf = (state) => Object.keys(state).flatMap((key) => (/^file /.test(key) ? state[key].split('\n') : []));
  const count = (state, line) => linesOf(state).filter((each) => each === line).length;
  const isKept = (line) => !line.endsWith(' edited') || count(ours.state, line) >= count(start, line);
  return (
    differences(git.state, ours.state).every((key) => /^(?:file|index) /.test(key)) &&
    linesOf(ours.state).some((line) => /^>{7} local:/.test(line)) &&
    linesOf(start).every(isKept)
  );
}

/** Whether a file in the index is, or lies in, something of the other kind in HEAD or after the switch. */
function swapsFileAndFolder({ bench, git, start }) {
  const indexed = (state) => Object.keys(state).flatMap((key) => /^index (.*)/.exec(key)?.[1] ?? []);
  const others = [...indexed(git.state), ...bench.repo.git('ls-tree', '-rz', '--name-only', 'HEAD').split('\0')];
  return indexed(start).some((a) => others.some((b) => a.startsWith(`${b}/`) || b.startsWith(`${a}/`)));
}

/** The merge and its conflicts, the index and the files are as they were. HEAD's commit has at most another branch or upstream. */
function onlyNamesHead({ effect, ours, start }) {
  const ref = `refs/heads/${effect.branch}`;
  const isItsOwn = (key) => ['HEAD', ref].includes(key) || key.startsWith(`config branch.${effect.branch}.`);
  return (
    (!(ref in start) || start.HEAD === `ref: ${ref}`) &&
    ours.state.HEAD === `ref: ${ref}` &&
    ours.state[ref] === commitOf(start) &&
    differences(start, ours.state).every(isItsOwn)
  );
}

const DELIBERATE = {
  /** The text is read otherwise. The row is still checked against what it says. */
  reading: {
    'here they make or reuse a tracking branch': (facts) =>
      facts.effect?.start?.kind === 'remote' &&
      facts.effect.start.rev.endsWith(facts.command.word) &&
      facts.effect.kind !== 'detach' &&
      detachesAt(facts, facts.effect.start.rev),
    '`refs/heads/x` switches to `x`': (facts) =>
      facts.effect?.kind === 'switch' &&
      facts.command.word === `refs/heads/${facts.effect.branch}` &&
      detachesAt(facts, facts.command.word),
    '`@` stays where it is': (facts) =>
      facts.command.word === '@' && facts.effect?.kind === 'switch' && isDetached(facts.git.state),
    '`--orphan a/b` beside a branch `a`': ({ command, effect }) =>
      command.options.includes('--orphan') && effect?.problem?.kind === 'nameBlocked',
    "start with `refs/` or a remote's name": ({ git, start }) => {
      const [, ref, prefix] = /^ref: (refs\/heads\/(.+)\/.*)/.exec(git.state.HEAD) ?? [];
      const isRemote = (key) => `${prefix}/`.startsWith(`${/^config remote\.(.+)\.url$/.exec(key)?.[1]}/`);
      return ref !== undefined && !(ref in start) && Object.keys(start).some(isRemote);
    },
    '`-p` with a path that matches nothing says so': ({ bench, command }) =>
      command.options.includes('-p') &&
      /did not match|invalid reference/.test(
        bench.git(
          argumentsOf(command)
            .map((each) => (each === '-p' ? '--no-overlay' : each))
            .filter((each) => each !== '--overlay'),
        ).stderr,
      ),
    '`--ours --theirs` is refused': refusesBothSides,
  },
  /** The row is the right one, and running it ends otherwise. */
  row: {
    '`[Id].ts` restores that file if it exists': ({ bench, command, ours }) => {
      if (!command || !argumentsOf(command).some((each) => each.endsWith('[Id].ts'))) return false;
      const { state } = bench.git(argumentsOf(command).map((each) => each.replace('[Id]', '[[]Id]')));
      return !differences(state, ours.state).length;
    },
    '`-m` merges only the changes in the way': mergesAlike,
    'Renames are paired by the strategy of `git stash pop`': pairsRenamesOtherwise,
    'A conflicted file that the source lacks leaves the index whole': ({ effect, git, ours }) =>
      effect.kind === 'restore' &&
      git?.ok &&
      differences(git.state, ours.state).every((key) => /^M /.test(git.state[key]) && !(key in ours.state)),
    'A switch during a merge or rebase, or with conflicts, asks first': (facts) =>
      facts.effect.kind !== 'restore' &&
      (facts.start.merging ? stopsAt('operation', facts) : hasConflict(facts.start) && stopsAt('unmerged', facts)),
    'A new branch at HEAD keeps the merge': (facts) =>
      Boolean(facts.start.merging || hasConflict(facts.start)) && onlyNamesHead(facts),
    'can drop a staged file where a file and a folder swap': (facts) =>
      facts.git?.ok && stopsAt('inTheWay', facts) && swapsFileAndFolder(facts),
    '`-m v1 -- a.ts` restores a conflicted file from `v1`': ({ command, effect, git, ours }) =>
      effect.kind === 'restore' &&
      effect.source !== undefined &&
      command?.options.some((each) => /^(-m$|--merge$|--conflict)/.test(each)) &&
      differences(git.state, ours.state).every((key) => /^M /.test(git.state[key.replace(/^file /, 'index ')])),
    '`-B x` asks when another worktree holds `x`': (facts) =>
      facts.effect.kind === 'reset' && facts.git?.ok && stopsAt('heldElsewhere', facts),
    'naming the current branch during a merge changes nothing': ({ git, ours }) =>
      ours.result.kind === 'unchanged' && git?.ok && differences(git.state, ours.state).join() === 'merging',
  },
};

function findDeliberate(stage, facts) {
  const [name] = Object.entries(DELIBERATE[stage]).find(([, applies]) => applies(facts)) ?? [];
  return name && `differs: ${name}`;
}

module.exports = { DELIBERATE, findDeliberate, refusesBothSides };
