// Runs the commands that take pathspecs only as arguments, however many there are and however they are spelt.
import type { Git } from '../git';
import { hasRawBytes } from '../records';
import { Output, type RunOptions } from '../runner';

/** A command line holds 32,767 characters on Windows. */
const MOST_CHARACTERS = 16_000;
const EXCLUSION = /^:\([^)]*exclude/;
/** Git skips the folder that all pathspecs share, in exclusions too, which then match anything. This shares none. */
const MATCHES_NOTHING = ':(literal).git';

/** Git compares every pathspec with every index entry, so many are slower than none. */
const MOST_PATHSPECS = 16;
const DEEPEST_PATHSPEC = 8;

/** A few pathspecs that match all the paths, and perhaps more. */
export function cover(paths: readonly string[]): string[] {
  for (let depth = DEEPEST_PATHSPEC; depth > 0; depth--) {
    const shortened = new Set<string>();
    const areFew = paths.every((path) => shortened.add(path.split('/', depth).join('/')).size <= MOST_PATHSPECS);
    if (areFew && ![...shortened].some(hasRawBytes)) return [...shortened].map((path) => `:(literal)${path}`);
  }
  return [];
}

/** The output of `args -- pathspecs`. A path that several pathspecs match may be listed more than once. */
export async function runOnPaths(
  git: Git,
  args: readonly string[],
  pathspecs: readonly string[],
  options?: RunOptions,
): Promise<Output> {
  // On macOS git would turn the arguments into NFC, and miss an NFD name in the index.
  const asTyped = pathspecs.some((each) => each !== each.normalize()) ? ['-c', 'core.precomposeUnicode=false'] : [];
  const exclusions = pathspecs.filter((each) => EXCLUSION.test(each));
  const batches: string[][] = [[]];
  let length = 0;
  for (const pathspec of pathspecs.filter((each) => !EXCLUSION.test(each))) {
    length += pathspec.length + 3;
    if (length > MOST_CHARACTERS && batches.at(-1)!.length) {
      batches.push([]);
      length = pathspec.length;
    }
    batches.at(-1)!.push(pathspec);
  }
  const chunks: (readonly Buffer[])[] = [];
  for (const batch of batches) {
    const all = [...batch, ...(batch.length && exclusions.length ? [MATCHES_NOTHING] : []), ...exclusions];
    chunks.push((await git.run([...asTyped, ...args, '--', ...all], options)).chunks);
  }
  return new Output(0, chunks.flat(), '');
}
