// Which steps a command line of scripts/test.js stands for.
const { editorNames } = require('../editor/versions');
const { gitNames } = require('../setup/conda');

const LAUNCHERS = ['desktop', 'code-server'];

/** `npm test`. Of a long level it takes only the `first` part. */
const FIRST = [
  { level: 'core' },
  { level: 'actions' },
  { level: 'generated', part: 'first' },
  { level: 'journeys', editor: 'current', part: 'first' },
];

/** Everything that `npm test` leaves out. */
const REST = [
  { level: 'generated', part: 'rest' },
  { level: 'forge' },
  ...gitNames.map((git) => ({ level: 'gits', git })),
  ...editorNames.map((editor) => ({ level: 'host', editor })),
  { level: 'journeys', editor: 'current', part: 'rest' },
  { level: 'journeys', editor: 'oldest' },
];

/** Each level in one piece. */
const ALL = [...FIRST, ...REST].filter(({ part }) => part !== 'first').map((step) => ({ ...step, part: undefined }));
const LEVELS = [...new Set(ALL.map(({ level }) => level))];

function check(what, value, known) {
  if (value !== undefined && !known.includes(value))
    throw new Error(`Unknown ${what} "${value}". Choose from ${known.join(', ')}.`);
}

function stepsNamed(names, editor) {
  if (names.length === 0) return FIRST.map((step) => (step.editor && editor ? { ...step, editor } : step));
  if (names.includes('all')) return ALL;
  return names.flatMap((name) => (name === 'rest' ? REST : ALL.filter(({ level }) => level === name)));
}

function titleOf({ level, editor, git, part }) {
  const parts = { first: 'first part', rest: 'the rest' };
  return [level, editor && `${editor} editor`, git && `${git} git`, parts[part]].filter(Boolean).join(', ');
}

/** `names` are levels, `rest` or `all`. An `editor` or a `git` leaves out the steps that use another. */
function planSteps(names, { editor, git, launcher } = {}) {
  for (const name of names) check('level', name, [...LEVELS, 'rest', 'all']);
  check('editor', editor, editorNames);
  check('git', git, gitNames);
  check('launcher', launcher, LAUNCHERS);
  const fits = (used, wanted) => !used || !wanted || used === wanted;
  return stepsNamed(names, editor)
    .filter((step) => fits(step.editor, editor) && fits(step.git, git))
    .map((step) => ({ ...step, title: titleOf(step) }));
}

module.exports = { planSteps };
