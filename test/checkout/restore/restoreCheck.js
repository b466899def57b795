const assert = require('node:assert/strict');
const { checkout, undo } = require('../../support/box');

/**
 * Runs a restore, checks it, and checks that Undo brings everything back. `losing` is what the confirmation lists, and
 * there must be none without it.
 */
async function checkThenUndo(repo, text, options, { losing, files = {}, status }) {
  const before = repo.snapshot();
  const result = await checkout(repo, text, options);
  assert.equal(result.kind, 'restored', result.detail);
  assert.deepEqual(result.asked.find(({ kind }) => kind === 'restore')?.files, losing);
  for (const [file, content] of Object.entries(files)) assert.equal(repo.read(file), content, file);
  if (status) assert.deepEqual(repo.status(), status);
  assert.equal((await undo(repo, result)).kind, 'undone');
  assert.deepEqual(repo.snapshot(), before);
  return result;
}

module.exports = { checkThenUndo };
