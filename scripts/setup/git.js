const { execFileSync } = require('node:child_process');

/** The environment without the user's git configuration, whose hooks or commit signing would get in the way. */
function isolatedGitEnvironment() {
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('GIT_'))),
    GIT_CONFIG_GLOBAL: '/dev/null',
    GIT_CONFIG_NOSYSTEM: '1',
    GIT_AUTHOR_NAME: 'Demo Author',
    GIT_AUTHOR_EMAIL: 'demo@example.invalid',
    GIT_COMMITTER_NAME: 'Demo Author',
    GIT_COMMITTER_EMAIL: 'demo@example.invalid',
  };
}

/** Runs git in `cwd` and returns what it printed, less the last newline. */
function git(cwd, args, { env, input } = {}) {
  const options = { cwd, input, env: { ...isolatedGitEnvironment(), ...env }, stdio: 'pipe', maxBuffer: Infinity };
  return execFileSync('git', args, options).toString().trimEnd();
}

module.exports = { git, isolatedGitEnvironment };
