const assert = require('node:assert/strict');
const { runTask } = require('../../support/box');
const { assertNothingLost, readState } = require('../../support/state');

function assertWorkIsHeld(repo, before) {
  const committed = repo.git('rev-list', '--objects', '--no-object-names', '--branches').split('\n');
  assertNothingLost(repo, before, readState(repo), new Set(committed));
}

/** A failed action has left the repository as it was, or says that it has not and can be put back. */
async function assertRecovers(repo, { kind, unfinished }, before) {
  assert.match(kind, /^(failed|refused)$/);
  if (unfinished) {
    assertWorkIsHeld(repo, before);
    const putBack = await runTask(repo, { kind: 'undo', backup: unfinished }, { answers: ['overwrite'] });
    assert.match(putBack.kind, /^(undone|unchanged)$/, putBack.detail);
  }
  assert.deepEqual(readState(repo), before);
}

module.exports = { assertRecovers };
