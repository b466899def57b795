// Tests must not depend on, or write to, the git set-up of whoever runs them.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { hasGit } = require('./needs');

const scratchRoot = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), 'guided-checkout-test-')));
const globalConfig = path.join(scratchRoot, '.gitconfig');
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

// Git before 2.32 knows no GIT_CONFIG_GLOBAL, and reads the file in HOME.
if (!hasGit('2.32')) Object.assign(process.env, { HOME: scratchRoot, XDG_CONFIG_HOME: scratchRoot });

module.exports = { scratchFolder: () => fs.mkdtempSync(path.join(scratchRoot, 'case-')) };
