const fs = require('node:fs');
const path = require('node:path');
const { npm, projectRoot } = require('./run');

/** Lets a script run in a fresh clone. It must call this before it loads anything from node_modules. */
function ensureDependencies() {
  // npm writes this file last, so an interrupted install does not count.
  if (!fs.existsSync(path.join(projectRoot, 'node_modules', '.package-lock.json'))) {
    npm(['ci', '--include=dev'], { cwd: projectRoot });
  }
}

module.exports = { ensureDependencies };
