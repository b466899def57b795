// Writes commits and blobs in one process, without an index and without leaving a ref. Only the trees that change are
// read, so nothing is downloaded in a partial clone.
import type { Git } from '../git';
import { encodeName, quotePath } from '../records';
import type { EntryChange } from './diff';

/** An object id, or the position of an earlier commit in the same call. */
type Parent = string | number;

/** A path as the first parent has it, and as it is to be. */
export interface PathChange extends EntryChange {
  readonly path: string;
}

export interface NewCommit {
  readonly parents: readonly Parent[];
  readonly changes: readonly PathChange[];
  readonly message?: string;
  /** In seconds since 1970. Without one, the same content is the same commit. */
  readonly time?: number;
}

const REF = 'refs/guided-checkout/import';

async function runImport(git: Git, objects: readonly Buffer[]): Promise<string[]> {
  const withIds = objects.flatMap((object, at) => [object, Buffer.from(`\nget-mark :${at + 1}\n`)]);
  const input = Buffer.concat([...withIds, Buffer.from(`reset ${REF}\n\ndone\n`)]);
  return (await git.run(['-c', 'core.ignoreCase=false', 'fast-import', '--quiet', '--done'], { input })).lines;
}

/** Writes the commits with one process, and returns their ids. */
export function writeCommits(git: Git, commits: readonly NewCommit[]): Promise<string[]> {
  const named = (parent: Parent): string => (typeof parent === 'number' ? `:${parent + 1}` : parent);
  const texts = commits.map(({ parents, changes, message = '', time = 0 }, at) => [
    ...[`reset ${REF}`, `commit ${REF}`, `mark :${at + 1}`, `committer Guided Checkout <> ${time} +0000`],
    ...[`data ${encodeName(message).length}`, message],
    ...parents.map((parent, place) => `${place ? 'merge' : 'from'} ${named(parent)}`),
    // Deleting a name that is no file would delete the folder of that name.
    ...changes.filter(({ from, to }) => from && !to).map(({ path }) => `D ${quotePath(path)}`),
    ...changes.flatMap(({ path, to }) => (to ? [`M ${to.mode} ${to.oid} ${quotePath(path)}`] : [])),
  ]);
  return runImport(
    git,
    texts.map((lines) => encodeName(`${lines.join('\n')}\n`)),
  );
}

export async function writeBlobs(git: Git, contents: readonly Buffer[]): Promise<string[]> {
  const header = ({ length }: Buffer, at: number): Buffer => Buffer.from(`blob\nmark :${at + 1}\ndata ${length}\n`);
  return contents.length
    ? runImport(
        git,
        contents.map((content, at) => Buffer.concat([header(content, at), content])),
      )
    : [];
}
