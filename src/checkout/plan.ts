// A plan: the changes of one step, and what is needed to apply them.
import type { TreeDiff } from '../git/commands/diff';
import type { Stash } from '../git/commands/stash';
import type { Step } from './change';
import type { Outcome } from './outcome';
import type { Snapshot } from './workTree/snapshot';

/** Everything has been checked and asked, and nothing has been written. */
export interface Plan extends Step {
  /** The files as they were when their `before` was read. */
  readonly snapshot?: Snapshot;
  /** The files that differ between HEAD's commit and the one that it goes to. */
  readonly diff?: TreeDiff;
  /** A stash of the work that is brought along, in case some of it has to be off the disk while git switches. */
  readonly standby?: Stash;
  /** The files that the user wants no backup of. */
  readonly skipped?: readonly string[];
  /** Git runs the post-checkout hook after it has restored whole files, and so do we. */
  readonly runsHook?: boolean;
  /** Without one, the step only clears the way, and the task is planned again after it. */
  readonly outcome?: Outcome;
}
