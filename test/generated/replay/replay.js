// Plays many stories at once in one project, while the base branches also move by themselves.
const { randomFor } = require('../differential/random');
const { Project } = require('./project');
const { LIST, STORIES } = require('./stories');
const { Topic } = require('./topic');

const OPEN_AT_ONCE = 12;

/** Returns the clone, and `{ story, expected }` by branch. Every story comes once before any is drawn. */
function replay(seed, count) {
  const random = randomFor(`replay ${seed}`);
  const project = new Project(random);
  const branches = new Map();
  const names = Object.keys(STORIES);
  const weighted = names.flatMap((name) => Array(STORIES[name][0]).fill(name));
  const pickBase = () => project.bases[random.pick([0, 0, 0, 0, 0, 0, 0, 0, 1, 2])];

  const begin = (story) => {
    const base = pickBase();
    const start = (lower) => new Topic(project, base, `${story}-${project.stamp()}`, lower);
    const keep = ({ name, tip }, expected, { reflog, onServer } = {}) => {
      project.setRef(`refs/heads/${name}`, tip, reflog ?? 'commit: Work');
      if (onServer) project.setRef(`refs/remotes/origin/${name}`, onServer);
      if (onServer || expected === LIST || (!reflog && random.chance(0.7))) project.track(name);
      branches.set(name, { story, expected });
    };
    return STORIES[story][1]({ project, random, base, start, keep });
  };

  const open = new Set();
  for (let begun = 0; begun < count || open.size;) {
    if (begun < count && open.size < OPEN_AT_ONCE) open.add(begin(names[begun++] ?? random.pick(weighted)));
    const story = random.pick([...open]);
    if (story.next().done) open.delete(story);
    new Topic(project, pickBase()).work(1).squash().release();
  }
  return { repo: project.write(), branches };
}

module.exports = { replay };
