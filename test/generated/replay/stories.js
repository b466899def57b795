// What happens to a branch. A story yields to let the others go on, and says of each branch what Clean Up should do.
const { GUARD } = require('./source');

const TICK = 'tick';
const STAY = 'stay';
/** It is merged, but the clone may hold nothing that proves it. */
const LIST = 'list';

/** The ways to be merged without more ado. */
const land = (topic, random) => topic[random.pick(['merge', 'squash', 'squash', 'rebase'])]();
const undoOf = ({ id, block }, files) => ({ id, block, lines: files.get(id).blocks[block] });

function landedBy(way, { afterMergingBase = false } = {}) {
  return function* ({ start, keep, random }) {
    const topic = start().work();
    yield;
    if (afterMergingBase) {
      topic.mergeBaseIn().work(random.pick([0, 1, 2]));
      yield;
    }
    keep(topic[way]().release(), TICK);
  };
}

/** `more` commits to the branch after it was merged. */
function goesOnWith(more) {
  return function* ({ start, keep, random }) {
    const topic = start();
    const before = topic.tip.files;
    topic.work(2).commit([topic.project.editOf(topic.tip.files, topic.take())]);
    yield;
    land(topic, random);
    more(topic, before);
    keep(topic.release(), STAY);
  };
}

/** A reviewer commits on the server, and the local branch is never pulled. */
function reviewed({ isPruned, placeOf, expected }) {
  return function* ({ start, keep, project }) {
    const topic = start().work();
    const { tip } = topic;
    yield;
    topic.commit([project.editOf(tip.files, placeOf(topic))]);
    keep({ name: topic.name, tip }, expected, { onServer: isPruned ? undefined : topic.tip });
    topic.squash().release();
  };
}

/** Each is `[weight, story]`. */
const STORIES = {
  merged: [12, landedBy('merge')],
  squashed: [22, landedBy('squash')],
  rebased: [12, landedBy('rebase')],
  'squashed-after-merging-the-base': [4, landedBy('squash', { afterMergingBase: true })],
  'rebased-with-a-merge-commit': [4, landedBy('rebase', { afterMergingBase: true })],
  'reviewed-and-squashed': [4, reviewed({ placeOf: (topic) => topic.places[0], expected: TICK })],
  'reviewed-elsewhere-and-pruned': [3, reviewed({ isPruned: true, placeOf: (topic) => topic.take(), expected: TICK })],
  'reviewed-in-place-and-pruned': [
    2,
    reviewed({ isPruned: true, placeOf: (topic) => topic.places[0], expected: LIST }),
  ],
  stacked: [
    5,
    function* ({ start, keep, random }) {
      const lower = start().work();
      const upper = start(lower).work();
      yield;
      lower.squash().release(upper);
      if (random.chance(0.5)) keep(lower, TICK);
      yield;
      keep(upper.squash().release(), TICK);
    },
  ],
  'stack-squashed-as-one': [
    2,
    function* ({ start, keep }) {
      const topic = start().work();
      keep({ name: `${topic.name}-foot`, tip: topic.tip }, TICK);
      topic.work();
      yield;
      keep(topic.squash().release(), TICK);
    },
  ],
  'squashed-across-a-rename': [
    1,
    function* ({ start, keep, project, base }) {
      const topic = start().work();
      yield;
      const { id } = topic.places[0];
      base.tip = project.onTop(base.tip, [
        { id, file: { ...base.tip.files.get(id), path: `lib/${project.stamp()}.js` } },
      ]);
      keep(topic.squash().release(), TICK);
    },
  ],

  open: [
    5,
    function* ({ start, keep }) {
      const topic = start().work();
      yield;
      keep(topic.release(), STAY);
    },
  ],
  'same-edit-elsewhere': [
    6,
    function* ({ start, keep, project, base }) {
      const topic = start();
      const hasGuard = (lines) => GUARD.every((line, at) => lines[at + 1] === line);
      const [mine, theirs] = project.takeFunctions(base, topic.tip.files, 2, hasGuard);
      const mend = ({ id, block }) => ({
        id,
        block,
        lines: topic.tip.files.get(id).blocks[block].with(2, '    throw gone();'),
      });
      topic.commit([mend(mine)]);
      yield;
      base.tip = project.onTop(base.tip, [mend(theirs)], { subject: topic.tip.subject, author: topic.author });
      base.held.delete(theirs.key);
      keep(topic, STAY);
    },
  ],
  'half-picked': [
    3,
    function* ({ start, keep, project, random }) {
      const topic = start();
      for (const place of [topic.take(), topic.take()]) topic.commit([project.editOf(topic.tip.files, place)]);
      yield;
      keep(topic.rebase([random.pick(topic.steps)]).release(), STAY);
    },
  ],
  'committed-to-since': [3, goesOnWith((topic) => topic.work(1))],
  'taken-back-since': [3, goesOnWith((topic, before) => topic.commit([undoOf(topic.places.at(-1), before)]))],
  'taken-back-in-steps': [
    1,
    goesOnWith((topic, before) => {
      for (const place of topic.places.slice(1).slice(-2).reverse()) topic.commit([undoOf(place, before)]);
    }),
  ],
  'indented-since': [
    1,
    goesOnWith((topic) => {
      const { id, block, lines } = topic.edits.at(-1);
      topic.commit([{ id, block, lines: lines.with(0, `  ${lines[0]}`) }]);
    }),
  ],
  'made-executable-since': [
    1,
    goesOnWith((topic) => {
      const { id } = topic.places[0];
      topic.commit([{ id, file: { ...topic.tip.files.get(id), mode: 100755 } }]);
    }),
  ],
  'reverts-the-base': [
    3,
    function* ({ start, keep, project, base }) {
      // A neighbour in the same file, started earlier and merged later, has a commit that lacks the change too.
      const [culprit, neighbour] = [start(), start()];
      const before = base.tip.files;
      const [place, beside] = project.takeFunctions(base, before, 2);
      neighbour.commit([project.editOf(before, beside)]);
      culprit.commit([project.editOf(before, place)]).squash();
      const topic = start().commit([undoOf(place, before)]);
      neighbour.commit([project.editOf(neighbour.tip.files, beside)]);
      yield;
      neighbour.merge();
      base.held.delete(beside.key);
      keep(topic, STAY);
    },
  ],
  'brings-back-what-was-reverted': [
    2,
    function* ({ start, keep, project, base }) {
      const first = start();
      const [place, before] = [first.take(), first.tip.files];
      first.commit([project.editOf(before, place)]).squash();
      yield;
      base.tip = project.onTop(base.tip, [undoOf(place, before)]);
      keep(start().commit(first.edits), STAY);
      first.release();
    },
  ],
  'new-on-a-merged-branch': [
    4,
    function* ({ start, keep, random }) {
      const topic = start().work();
      yield;
      land(topic, random).release();
      if (random.chance(0.5)) keep(topic, TICK);
      const reflog = `branch: Created from ${random.pick(['HEAD', topic.name, `origin/${topic.name}`])}`;
      keep({ name: `${topic.name}-next`, tip: topic.tip }, STAY, { reflog });
    },
  ],
  'new-or-long-lived': [
    3,
    function* ({ start, keep, base }) {
      const topic = start();
      keep(topic, STAY, { reflog: `branch: Created from ${base.name}` });
      yield;
      const release = start().work().merge().release();
      keep({ name: `release/${release.name}`, tip: release.tip }, STAY, { onServer: release.tip });
    },
  ],
};

module.exports = { LIST, STAY, STORIES, TICK };
