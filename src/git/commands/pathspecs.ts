// Runs the commands that take pathspecs only as arguments, however many there are and however they are spelt.
import type { Git } from '../git';
import { Output, type RunOptions } from '../runner';

/** A command line holds 32,767 characters on Windows. */
const MOST_CHARACTERS = 16_000;
const EXCLUSION = /^:\([^)]*exclude/;
/** Git skips the folder that all pathspecs share, in exclusions too, which then match anything. This shares none. */
const MATCHES_NOTHING = ':(literal).git';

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
