// Installs other gits and Gitea from conda-forge into the cache.
const path = require('node:path');
const { cacheRoot, cached } = require('./cache');
const { run } = require('./run');

/** `oldest` follows `isSupportedGit` in src/git/git.ts. */
const GITS = {
  oldest: { version: '2.30.2' },
  newest: { version: '2.56.0', env: { GIT_DEFAULT_REF_FORMAT: 'reftable' } },
};
const GITEA_VERSION = '1.25.5';

/** Returns the folder that holds the package's programs. */
function ensurePackage(name, version, flags = []) {
  const folder = cached(`${name}-${version}-${process.platform}-${process.arch}`, (draft, final) => {
    console.error(`Installing ${name} ${version} from conda-forge, once.`);
    run('micromamba', [
      ...['create', '--yes', '--quiet', '--override-channels', '--channel', 'conda-forge', ...flags],
      ...['--root-prefix', path.join(cacheRoot(), 'micromamba')],
      // Git's own folder is written into its programs, and the draft is about to be renamed.
      ...['--prefix', path.join(draft, 'env'), '--relocate-prefix', path.join(final, 'env')],
      `${name}=${version}`,
    ]);
  });
  return path.join(folder, 'env', 'bin');
}

/** Returns its `version`, and the `env` in which `git` is that git. */
function ensureGit(name) {
  const { version, env } = GITS[name];
  return { version, env: { ...env, PATH: ensurePackage('git', version) + path.delimiter + process.env.PATH } };
}

/** Returns the program. It depends only on a git, and the system's will do. */
function ensureGitea() {
  return path.join(ensurePackage('gitea', GITEA_VERSION, ['--no-deps']), 'gitea');
}

module.exports = { ensureGit, ensureGitea, gitNames: Object.keys(GITS) };
