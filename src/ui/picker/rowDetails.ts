// Reads what takes a git process for a single row: a restore's files, a stash's files, a worktree's changes, and the
// user's changes that a switch carries along.
import { findAddedAndDeleted, previewRestore } from '../../checkout/restore/restorePreview';
import { pathsOf } from '../../checkout/workTree/pathWrite';
import { Kept } from '../../git/catalog/kept';
import { countEditedLines } from '../../git/commands/diff';
import { readStashEdits } from '../../git/commands/stash';
import { isDirty } from '../../git/commands/status';
import { type Git, offline, openGit } from '../../git/git';
import type { Restore } from '../../resolve/action';
import { type Candidate, identity } from '../../resolve/candidate';
import type { Scope } from '../../resolve/catalog';
import type { Repository } from '../repositories/repository';
import type { RestoreFacts } from '../text/restoreText';
import type { RowFacts } from '../text/rowText';
import { type Carried, readCarried } from './carried';
import { worktreeOf } from './refFacts';

/** Counting a restore's changes takes several processes, so only the first few rows get it. */
const MOST_RESTORES = 3;
const MOST_WORKTREES = 7;
const MOST_KEPT = 250;

async function readRestoreFacts(git: Git, action: Restore): Promise<RestoreFacts> {
  const preview = await previewRestore(git, action);
  const { changed, losing } = preview;
  const { added, deleted } = findAddedAndDeleted(action, preview);
  const lines =
    losing.length && !action.side && !action.source ? await countEditedLines(git, action.pathspecs) : undefined;
  return { changed: changed.size, added: added.length, deleted: deleted.length, losesEdits: losing.length > 0, lines };
}

export class RowDetails {
  private readonly restores = new Kept<RestoreFacts | undefined>(MOST_KEPT);
  private readonly dirtyWorktrees = new Kept<boolean>(MOST_KEPT);
  private readonly stashFiles = new Kept<string[]>(MOST_KEPT);
  private readonly carried = new Kept<Carried | undefined>(MOST_KEPT);
  private readonly git: Git;

  constructor(private readonly repository: Repository) {
    this.git = offline(repository.git);
  }

  async loadRestores(rows: readonly Candidate[]): Promise<void> {
    for (const row of rows.slice(0, MOST_RESTORES)) {
      const { effect } = row;
      // Running the row reports whatever is wrong with it.
      if (effect.kind === 'restore' && effect.pathspecs.length)
        await this.restores.load([identity(row)], () => readRestoreFacts(this.git, effect).catch(() => undefined));
    }
  }

  /** One worktree at a time, since each takes a whole `git status`. */
  async loadWorktrees(rows: readonly Candidate[], scope: Scope, signal: AbortSignal): Promise<void> {
    const held = rows.flatMap((row) => worktreeOf(row, scope) ?? []);
    for (const { path, missing, isUnlinked } of held.slice(0, MOST_WORKTREES)) {
      if (missing || isUnlinked) continue;
      await this.dirtyWorktrees.load([path], async () => isDirty(await openGit(this.git.launcher, path), signal));
    }
  }

  async loadStashes(rows: readonly Candidate[], signal: AbortSignal, onMore: () => void): Promise<void> {
    for (const { effect } of rows) {
      if (signal.aborted || effect.kind !== 'restoreChanges' || this.stashFiles.known([effect.stash.oid])) continue;
      await this.stashFiles.load([effect.stash.oid], () => readStashEdits(this.git, effect.stash).then(pathsOf));
      onMore();
    }
  }

  async loadCarried(row: Candidate, scope: Scope): Promise<void> {
    const read = (): Promise<Carried | undefined> => readCarried(this.git, row, scope, this.repository.changedFiles);
    await this.carried.load([identity(row)], () => read().catch(() => undefined));
  }

  carriedBy(row: Candidate): Carried | undefined {
    return this.carried.known([identity(row)]);
  }

  known(row: Candidate, scope: Scope): Pick<RowFacts, 'restore' | 'stashFiles' | 'worktreeHasEdits'> {
    const { effect } = row;
    return {
      worktreeHasEdits: this.dirtyWorktrees.known([worktreeOf(row, scope)?.path]),
      stashFiles: 'stash' in effect ? this.stashFiles.known([effect.stash.oid]) : undefined,
      restore: effect.kind === 'restore' ? this.restores.known([identity(row)]) : undefined,
    };
  }

  /** Files can change without the catalog changing. */
  forget(): void {
    this.restores.forget();
    this.carried.forget();
  }
}
