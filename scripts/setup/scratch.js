const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

/**
 * A new temporary folder, by its real path because that is how git reports it.
 * The prefix is short because the editor puts sockets here, and macOS limits their paths to 103 characters.
 */
function createScratchFolder() {
  return fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), 'checkout-')));
}

/** Retries, because an editor that is shutting down may still be writing its logs. */
function removeFolder(folder) {
  fs.rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
}

module.exports = { createScratchFolder, removeFolder };
