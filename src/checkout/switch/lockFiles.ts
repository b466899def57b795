// Picks the dependency lock files out of the files that a switch changed.

const LOCK_FILES = new Set([
  ...['package-lock.json', 'npm-shrinkwrap.json', 'pnpm-lock.yaml', 'yarn.lock'],
  ...['Cargo.lock', 'go.sum', 'go.work.sum', 'poetry.lock', 'uv.lock', 'Gemfile.lock', 'gems.locked', 'composer.lock'],
]);
/** A dependency that is checked in brings its own lock file, from which nothing is installed. */
const IN_A_DEPENDENCY = /(?:^|\/)(?:node_modules|vendor)\//;

/** Those nearest the root first, since only the first few are named. */
export function lockFilesAmong(paths: readonly string[]): string[] {
  return paths
    .filter((path) => LOCK_FILES.has(path.slice(path.lastIndexOf('/') + 1)) && !IN_A_DEPENDENCY.test(path))
    .sort((a, b) => a.split('/').length - b.split('/').length);
}
