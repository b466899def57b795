// Tests must not depend on, or write to, the git set-up of whoever runs them.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const scratchRoot = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), 'guided-checkout-test-')));
const globalConfig = path.join(scratchRoot, 'gitconfig');
fs.writeFileSync(globalConfig, '[protocol "file"]\nallow = always\n[gc]\nauto = 0\n[maintenance]\nauto = false\n');
process.on('exit', () => fs.rmSync(scratchRoot, { recursive: true, force: true, maxRetries: 3 }));

Object.assign(process.env, {
  GIT_CONFIG_GLOBAL: globalConfig,
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_AUTHOR_NAME: 'Test',
  GIT_AUTHOR_EMAIL: 'test@example.invalid',
  GIT_COMMITTER_NAME: 'Test',
  GIT_COMMITTER_EMAIL: 'test@example.invalid',
  GIT_EDITOR: 'true',
});

module.exports = { scratchFolder: () => fs.mkdtempSync(path.join(scratchRoot, 'case-')) };
