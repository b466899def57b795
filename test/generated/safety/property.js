// One case of the property test: a repository with work in it, and then actions in turn with what people do.
const { copyOf, remove } = require('../../support/state');
const { randomAction } = require('./actions');
const { addOutputs, chooseFeatures } = require('./features');
const { generateRepository, makeDirty, startOperation } = require('./generate');
const { observe } = require('./observe');
const { doSomething } = require('./people');
const { Random } = require('./random');
const { takeStep } = require('./step');

const CASES_PER_REPOSITORY = 5;

async function runCase(world, note) {
  const { random, repo, features } = world;
  if (features.includes('filter')) addOutputs(random, repo);
  if (random.oneIn(6)) startOperation(random, repo);
  makeDirty(random, repo);
  let state = await observe(repo);
  for (let left = 2 + random.below(3); left > 0; left--) {
    const action = randomAction(world, state);
    // Setting a server up changes the repository's settings.
    state = await takeStep(
      world,
      /^(fetchRef|updateBranch)$/.test(action.task.kind) ? await observe(repo) : state,
      action,
      note,
    );
    const deeds = left > 1 ? random.several(0, 2, () => doSomething(world, state)) : [];
    if (!deeds.length) continue;
    note({ deeds }, ...deeds.map((deed) => `between: ${deed}`));
    const earlier = state.held.reachable;
    state = await observe(repo);
    // Commits that people drop themselves are theirs to lose.
    world.hasDropped ||= [...earlier].some((oid) => !state.held.reachable.has(oid));
  }
}

/** Runs the cases of `count` seeds on `product`, and yields each one's story, with an `error` if it failed. */
async function* runCases(product, first, count) {
  let generated;
  for (let seed = first; seed < first + count; seed++) {
    const number = Math.floor(seed / CASES_PER_REPOSITORY);
    if (generated?.number !== number) {
      if (generated) remove(generated.repo);
      const random = new Random(`repository ${number}`);
      generated = { number, ...generateRepository(random, chooseFeatures(random)) };
    }
    const { features } = generated;
    const repo = copyOf(generated.repo);
    // In a copy no file has the times that the index stores, so git would be asked about every one.
    if (seed % 4) repo.tryGit('update-index', '--refresh');
    const story = { seed, features, lines: [], counted: features.map((feature) => `with ${feature}`) };
    const note = (line, ...names) => story.lines.push(line) && story.counted.push(...names.filter(Boolean));
    const world = { product, repo, features, random: new Random(seed), history: [] };
    await runCase(world, note).catch((error) => (story.error = error));
    if (!process.env.SAFETY_KEEP) remove(repo);
    yield story;
  }
}

module.exports = { runCases };
