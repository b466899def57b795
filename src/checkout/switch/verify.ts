// Tells from the repository, not from git's exit code, whether a switch worked.
import { readMatchingValues } from '../../git/commands/config';
import { SUBMODULE_MODE } from '../../git/commands/entries';
import { readHead, sameHead } from '../../git/commands/head';
import { hasCheckoutHook } from '../../git/commands/hooks';
import { readLocalSizes } from '../../git/commands/objects';
import type { Git } from '../../git/git';
import { GitError, KILLED, type Output } from '../../git/runner';
import type { Head } from '../../resolve/catalog';
import type { SwitchDiff } from '../edits/mergeEdits';
import { Stop } from '../outcome';
import { Disk } from '../workTree/disk';
import { SavedMeanwhile } from '../workTree/fileWriter';
import { holdsWork, readSnapshot } from '../workTree/snapshot';

export interface Verified {
  readonly hookFailure?: string;
  readonly mismatched: readonly string[];
}

/** Git's exit code when it refuses to overwrite a file, before it has changed any. */
const REFUSED = 1;

async function explainFailure(
  git: Git,
  output: Output,
  { changes }: SwitchDiff,
  switched: readonly string[],
): Promise<Error> {
  const disk = await new Disk(git.root).load(switched);
  const isSubmodule = (path: string): boolean =>
    changes.get(path)!.from?.mode === SUBMODULE_MODE && disk.hasFolder(path);
  const reappeared = switched.filter((path) => disk.isOccupied(path) && !isSubmodule(path));
  if (output.code === REFUSED && reappeared.length) return new SavedMeanwhile(reappeared);
  const oids = switched
    .map((path) => changes.get(path)!.to)
    .flatMap((entry) => (entry && entry.mode !== SUBMODULE_MODE ? [entry.oid] : []));
  const isPartial = (await readMatchingValues(git, '^remote\\..*\\.promisor$')).length > 0;
  const present = isPartial ? await readLocalSizes(git, oids) : undefined;
  return present && oids.some((oid) => !present.has(oid)) && output.code === 128
    ? new Stop({ kind: 'refused', refusal: { kind: 'downloadFailed', detail: output.stderr } })
    : new GitError(['switch'], output);
}

/**
 * Throws if the switch did not work. The exit code cannot tell: a failing hook fails a finished switch, and git passes
 * one that could not write a file.
 */
export async function verifySwitch(
  git: Git,
  output: Output,
  wanted: Head,
  diff: SwitchDiff,
  switched: readonly string[],
): Promise<Verified> {
  if (!sameHead(await readHead(git), wanted)) throw await explainFailure(git, output, diff, switched);
  if (output.code === 0 && output.stderr === '') return { mismatched: [] };

  const snapshot = await readSnapshot(git, diff.to, switched);
  const files = switched.filter((path) => snapshot.state.get(path)?.head?.mode !== SUBMODULE_MODE);
  const mismatched = files.filter((path) => holdsWork(path, snapshot));
  const hookRan = output.code !== KILLED && (await hasCheckoutHook(git));
  // A hook may change files on purpose, and so may line-ending rules, after which git has no error to report.
  if (mismatched.length && !hookRan && (output.code !== 0 || mismatched.some((path) => output.stderr.includes(path)))) {
    throw new GitError(['switch'], output);
  }
  return {
    hookFailure: hookRan && output.code !== 0 ? output.stderr : undefined,
    mismatched: output.code === 0 ? mismatched.filter((path) => output.stderr.includes(path)) : mismatched,
  };
}
