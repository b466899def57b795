// Under reftable, refs and reflogs have no files, and hooks can be defined in config. So git is asked for them.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { projectRoot } = require('../../scripts/setup/run');

/** The files that may name a path in the git directory, how often, and why. */
const ALLOWED = {};

describe('the git directory', () => {
  it('is named only in the listed places', () => {
    const src = path.join(projectRoot, 'src');
    const counts = fs.readdirSync(src, { recursive: true }).flatMap((file) => {
      const code = file.endsWith('.ts') ? fs.readFileSync(path.join(src, file), 'utf8') : '';
      const count = code.match(/\b(gitDir|commonDir)\b|\b(own|shared|firstLine|readFirstLine)\(|--git-path/g)?.length;
      return count ? [[file.replaceAll(path.sep, '/'), count]] : [];
    });
    const surplus = counts.filter(([file, count]) => count > (ALLOWED[file]?.[0] ?? 0));
    assert.deepEqual(surplus, []);
  });
});
