// An editor with auto-save: it adds a line to some file after randomly chosen git commands.
const fs = require('node:fs');
const path = require('node:path');
const { at, readFiles } = require('../../support/state');

const MOST_STEPS = 45;

/** `log` goes into the launcher. `saves` collects the path and line of each save. */
function createSaver(random, { root }, paths) {
  const saves = [];
  let [step, steps] = [0, []];
  const isFree = (file) => {
    const parts = file.split('/');
    return parts.every((_, index) => {
      const stats = fs.lstatSync(at(root, parts.slice(0, index + 1).join('/')), { throwIfNoEntry: false });
      return !stats || (index === parts.length - 1 ? stats.isFile() : stats.isDirectory());
    });
  };
  const save = () => {
    const line = `saved-${random.below(1e9)}-`;
    // Mostly the files that are open, and sometimes one that has just been moved away.
    const file = random.pick(
      random.oneIn(2) ? paths : Object.keys(readFiles(root)).filter((each) => paths.includes(each)),
    );
    if (!file || !isFree(file)) return;
    fs.mkdirSync(at(root, path.dirname(file)), { recursive: true });
    fs.appendFileSync(at(root, file), `${line}\n`);
    saves.push({ path: file, line });
  };
  return {
    saves,
    /** Chooses the moments for the next task. */
    arm: () => ([step, steps] = [0, random.several(2, 6, () => random.below(MOST_STEPS))]),
    log: () => steps.includes(step++) && save(),
  };
}

module.exports = { createSaver };
