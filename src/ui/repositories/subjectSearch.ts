// Keeps the subjects of a repository's newest branches indexed, for as long as the branches stay as they are.
import { readBranchStarts } from '../../git/catalog/branchStarts';
import { readFirstParents, readOwnSubjects } from '../../git/catalog/subjects';
import type { Git } from '../../git/git';
import { inTurns } from '../../git/turns';
import type { Catalog } from '../../resolve/catalog';
import { defaultBranch } from '../../resolve/refs/defaultBranch';
import { startAt, tipOf } from '../../resolve/refs/refs';
import { remoteBranchesAt } from '../../resolve/refs/remoteBranch';
import { HEADS } from '../../resolve/refs/upstream';
import type { RefList } from '../../resolve/search/refList';
import { SubjectIndex } from '../../resolve/search/subjectIndex';

/** Of local and of remote branches, the newest so many. */
const MOST_BRANCHES = 2000;

export async function readSubjects(git: Git, catalog: Catalog): Promise<SubjectIndex> {
  const newest = (list: RefList, prefix: string): string[] =>
    Array.from(list.index.newestFirst.subarray(0, MOST_BRANCHES), (index) => prefix + list.at(index)!);
  const branches = [...newest(catalog.local, HEADS), ...newest(catalog.remote, 'refs/remotes/')].flatMap((ref) => {
    const tip = catalog.symbolic.has(ref) ? undefined : tipOf(ref, catalog);
    const start = startAt(ref, catalog);
    const { name } = start.kind === 'remote' ? remoteBranchesAt(start, catalog.config)[0]! : start;
    return tip ? [{ ref, name, tip }] : [];
  });
  const base = defaultBranch(catalog);
  const baseTip = tipOf(base?.ref ?? '', catalog)?.oid;
  const tips = new Set(branches.map(({ tip }) => tip.oid));
  const [{ subjects, reached }, { onlyStarted }, onBase] = await Promise.all([
    readOwnSubjects(git, tips, baseTip),
    readBranchStarts(git),
    baseTip ? readFirstParents(git, baseTip) : undefined,
  ]);
  const worked = new Set(branches.flatMap(({ name, tip }) => (onlyStarted.has(HEADS + name) ? [] : tip.oid)));
  const index = new SubjectIndex();
  await inTurns(branches.length, (at) => {
    const { ref, name, tip } = branches[at]!;
    // A local branch's reflog says whether it was committed to. Any other may only stand where a new branch starts.
    const isUnstarted = catalog.local.has(name)
      ? onlyStarted.has(HEADS + name) && (reached.has(tip.oid) || worked.has(tip.oid))
      : onBase?.has(tip.oid);
    // The base has all the commits of a merged branch, whose tip still says what it was for.
    const own = subjects.get(tip.oid)!.length ? subjects.get(tip.oid)! : [tip.subject];
    const { author, time } = tip;
    index.add(
      isUnstarted && name !== base?.name
        ? { ref, name, author: '', time, subjects: [] }
        : { ref, name, author, time, subjects: own },
    );
  });
  return index;
}

export class SubjectSearch {
  /** The last that was read, which serves until the next is ready, so that rows do not come and go. */
  known?: SubjectIndex;
  private last?: Pick<Catalog, 'local' | 'remote'>;
  private reading: Promise<void> = Promise.resolve();

  constructor(private readonly git: Git) {}

  /** One read runs at a time, and none while the branches are as they were. */
  load(catalog: Catalog): Promise<void> {
    const { local, remote } = catalog;
    if (this.last?.local === local && this.last.remote === remote) return this.reading;
    const wanted = (this.last = { local, remote });
    return (this.reading = this.reading.then(async () => {
      // The log says why, and the tips' subjects are still searched.
      if (this.last === wanted) this.known = await readSubjects(this.git, catalog).catch(() => this.known);
    }));
  }
}
