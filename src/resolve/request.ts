// What typed text may ask for, before any name in it is looked up.
import type { Landing, MoveOptions } from './action';
import type { Candidate } from './candidate';
import type { Command } from './command';
import type { Instructions } from './paste/instructions';
import type { Link } from './paste/links';
import type { RequestNumber } from './paste/requestNumbers';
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
  /** A `name` was given to a command, a `word` typed by itself, and of `words` some may be missing. */
  readonly form: 'name' | 'word' | 'words';
  readonly findsFiles?: boolean;
  /** The ticket that was named. A branch without it is another ticket's. */
  readonly key?: string;
}

/** A new branch, for text that did not ask for one. */
export interface NewName {
  readonly kind: 'newName';
  readonly text: string;
  readonly command: Command;
  readonly doubt?: Candidate['doubt'];
}

/** Pasted instructions, with the readings of their checkout. */
export interface Pasted {
  readonly kind: 'pasted';
  readonly instructions: Instructions;
  readonly checkout: readonly Reading[];
}

export type Request =
  | Files
  | Search
  | NewName
  | Pasted
  /** A branch, tag or commit. With `as`, only its meanings, under that match. */
  | { readonly kind: 'place'; readonly name: string; readonly command: Command; readonly as?: Candidate['match'] }
  | { readonly kind: 'owned'; readonly owner: string; readonly branch: string; readonly command: Command }
  /** A command without a name. */
  | { readonly kind: 'anyPlace'; readonly command: Command }
  | { readonly kind: 'path'; readonly path: string; readonly command: Command }
  | { readonly kind: 'whyNoPath'; readonly path: string }
  | { readonly kind: 'fetch'; readonly name: string }
  /** The branches whose names hold a ticket's key or number. */
  | { readonly kind: 'key'; readonly key: string; readonly as: Candidate['match'] }
  | { readonly kind: 'pullRequest'; readonly number: RequestNumber; readonly as?: Candidate['match'] }
  /** A pull request by its branch, as in `gh pr checkout feat`. */
  | {
      readonly kind: 'requestBranch';
      readonly owner?: string;
      readonly branch: string;
      readonly landing: Landing;
      readonly options: MoveOptions;
    }
  /** `otherwise` is for a link that points into no remote, as a ticket's may. */
  | { readonly kind: 'link'; readonly link: Link; readonly otherwise: readonly Request[] }
  /** As an `offer` it only says why there is no Create, and gives way to a match. */
  | { readonly kind: 'problem'; readonly problem: Problem; readonly as?: 'offer' };

/** One way to read the text. The first reading that has a meaning is the only one listed. */
export interface Reading {
  readonly requests: readonly Request[];
  /** Where none has a meaning, the `sure` ones are listed. What a sentence `mentions` is never more than a match. */
  readonly weight: 'sure' | 'possible' | 'mention';
  /** It gives way where the text as typed is like a name: `v1.` is on its way to `v1.2`, and is not `v1`. */
  readonly yields?: boolean;
}

export const sure = (...requests: Request[]): Reading => ({ requests, weight: 'sure' });
