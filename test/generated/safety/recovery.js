const assert = require('node:assert/strict');
const { runTask } = require('../../support/box');
const { readState } = require('../../support/state');
const { assertKept } = require('./held');
const { observe } = require('./observe');

/** A failed action has left the repository as it was, or says that it has not and can be put back. */
async function assertRecovers(repo, { kind, unfinished }, before) {
  assert.match(kind, /^(failed|refused)$/);
  if (unfinished) {
    assertKept(repo, { ...before, held: { reachable: [] } }, await observe(repo));
    const putBack = await runTask(repo, { kind: 'undo', backup: unfinished });
    assert.match(putBack.kind, /^(undone|unchanged)$/, putBack.detail);
  }
  assert.deepEqual(readState(repo), before);
}

module.exports = { assertRecovers };
