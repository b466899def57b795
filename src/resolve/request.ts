// What typed text may ask for, before any name in it is looked up.
import type { Action, Landing, MoveOptions } from './action';
import type { Fit, Match } from './candidate';
import type { Command } from './command';
import type { Instructions } from './paste/instructions';
import type { Link } from './paste/links';
import type { PullRequestNumber } from './paste/pullRequestNumbers';
import type { Ticket } from './paste/tickets';
import type { Problem } from './problem';

/** Paths from `source`, or from the index, with completions of the last. */
export interface Files {
  readonly kind: 'files';
  readonly source?: string;
  readonly paths: readonly string[];
  readonly command: Command;
  /** Whether only files can be meant, as after `--`. */
  readonly isAsked: boolean;
  /** Without `--` the source may as well be one more path. */
  readonly sourceMayBePath?: boolean;
}

/** Everything that is like `text`. */
export interface Search {
  readonly kind: 'search';
  readonly text: string;
  readonly command: Command;
  /** Of several words, some may be missing. */
  readonly isProse?: boolean;
  /** Whether the number that it ends in is complete, as one in a ticket's key or in a command is. */
  readonly isFinished?: boolean;
  readonly findsFiles?: boolean;
  /** The ticket that was named. A branch without it is another ticket's. */
  readonly key?: string;
}

/** A new branch, for text that did not ask for one. */
export interface NewName {
  readonly kind: 'newName';
  readonly text: string;
  readonly command: Command;
}

/** What a verb before a local branch's name asks for. */
export interface BranchVerb {
  readonly kind: 'branchVerb';
  readonly action: Action['kind'];
  readonly name: string;
  /** The new name, in `rename fix mend`. */
  readonly suggestion?: string;
}

/** Pasted instructions, with the readings of their checkout. */
export interface Pasted {
  readonly kind: 'pasted';
  readonly instructions: Instructions;
  readonly checkout: readonly Reading[];
}

type Wanted =
  | Files
  | Search
  | NewName
  | BranchVerb
  | Pasted
  /** A branch, tag or commit. */
  | { readonly kind: 'place'; readonly name: string; readonly command: Command }
  | { readonly kind: 'owned'; readonly owner: string; readonly branch: string; readonly command: Command }
  /** A command without a name, and only the `refs` that could complete it. */
  | { readonly kind: 'anyPlace' | 'refs'; readonly command: Command }
  | { readonly kind: 'path'; readonly path: string; readonly command: Command }
  /** The stashes of the current branch. */
  | { readonly kind: 'stashesHere' }
  /** Those with all the `words`, or the one at a `position`. */
  | { readonly kind: 'stashes'; readonly words: string; readonly position?: number }
  | { readonly kind: 'whyNoPath'; readonly path: string }
  | { readonly kind: 'fetch'; readonly name: string }
  /** The branches whose names hold a ticket's key or number. */
  | { readonly kind: 'ticket'; readonly ticket: Ticket; readonly match: Match }
  | { readonly kind: 'pullRequest'; readonly number: PullRequestNumber }
  /** A pull request by its branch, as in `gh pr checkout feat`. */
  | {
      readonly kind: 'pullRequestBranch';
      readonly owner?: string;
      readonly branch: string;
      readonly landing: Landing;
      readonly options: MoveOptions;
    }
  /** `otherwise` is for a link that points into no remote, as a ticket's may. */
  | { readonly kind: 'link'; readonly link: Link; readonly otherwise: readonly Request[] }
  /** A `warning` only says why there is no Create, and gives way to a match. */
  | { readonly kind: 'problem' | 'warning'; readonly problem: Problem };

export type Request = Wanted &
  Pick<Fit, 'typedAs'> & {
    /** Only its meanings are listed, and under this match. */
    readonly as?: Match;
  };

/** One way to read the text. The first reading that has a meaning is the only one listed. */
export interface Reading {
  readonly requests: readonly Request[];
  /** Where no reading has a meaning, the sure ones are listed. */
  readonly isSure: boolean;
  /** It gives way where the text as typed is like a name: `v1.` is on its way to `v1.2`, and is not `v1`. */
  readonly yields?: boolean;
}

export const sure = (...requests: Request[]): Reading => ({ requests, isSure: true });
