// What the merge editor does to a conflicted file as it opens, with auto save on: each conflict gets the base's text.
const fs = require('node:fs');
const path = require('node:path');
const { scratchFolder } = require('../../support/environment');

function withBaseInConflicts(marked) {
  let part = 'merged';
  const PARTS = { '<<<<<<<': 'ours', '|||||||': 'base', '=======': 'theirs', '>>>>>>>': 'merged' };
  const isKept = (line) => {
    const next = PARTS[line.slice(0, 7)];
    part = next ?? part;
    return !next && (part === 'merged' || part === 'base');
  };
  return marked
    .split(/(?<=\n)/)
    .filter(isKept)
    .join('');
}

/** Opens the plain text files that have both sides and a base. Returns how many. */
function openMergeEditors(repo, { index, files }) {
  const folder = scratchFolder();
  const opened = index.filter(({ path: name, stage }) => {
    const sides = index.filter((entry) => entry.path === name && /^100/.test(entry.mode));
    if (stage !== '1' || sides.length < 3 || !name.isWellFormed() || !/^<{7} /m.test(files[name]?.content))
      return false;
    const [base, ours, theirs] = sides.map(({ oid, stage }) => {
      fs.writeFileSync(path.join(folder, stage), repo.tryGit('cat-file', 'blob', oid).stdout);
      return path.join(folder, stage);
    });
    fs.writeFileSync(
      repo.path(name),
      withBaseInConflicts(repo.tryGit('merge-file', '-p', '--diff3', ours, base, theirs).stdout),
    );
    return true;
  });
  return opened.length;
}

module.exports = { openMergeEditors };
