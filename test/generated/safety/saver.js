// An editor with auto-save: it adds a line to some file after randomly chosen git commands.
const fs = require('node:fs');
const path = require('node:path');
const { at, readFiles } = require('../../support/state');

const MOST_SAVES = 5;

/** `visit` is called between git commands, and `writing` goes into the user. `saves` collects the path and line of each save. */
function createSaver(random, { root }, paths) {
  const saves = [];
  let isWriting = false;
  const isFree = (file) => {
    const parts = file.split('/');
    return parts.every((_, index) => {
      const stats = fs.lstatSync(at(root, parts.slice(0, index + 1).join('/')), { throwIfNoEntry: false });
      return !stats || (index === parts.length - 1 ? stats.isFile() : stats.isDirectory());
    });
  };
  const save = () => {
    const line = `saved-${random.below(1e9)}-`;
    // Mostly a file that is being worked on, and sometimes one that has just been moved away.
    const present = Object.entries(readFiles(root)).filter(([each]) => paths.includes(each));
    const open = present.filter(([, { content }]) => content.includes('user-'));
    const file = random.pick(
      random.pick([paths, ...[present, open, open].map((files) => files.map(([each]) => each))]),
    );
    if (!file || !isFree(file)) return;
    fs.mkdirSync(at(root, path.dirname(file)), { recursive: true });
    fs.appendFileSync(at(root, file), `${line}\n`);
    saves.push({ path: file, line });
  };
  return {
    saves,
    visit: () => saves.length < MOST_SAVES && random.oneIn(isWriting ? 6 : 50) && save(),
    writing(work) {
      isWriting = true;
      return work().finally(() => (isWriting = false));
    },
  };
}

module.exports = { createSaver };
