// What the resolver knows of a repository.
import type { NameList } from './search/nameList';
import type { RefList } from './search/refList';
import type { SubjectIndex } from './search/subjectIndex';

/** A branch without a commit is unborn; a commit without a branch is detached. */
export interface Head {
  readonly branch?: string;
  readonly oid?: string;
}

export interface Remote {
  readonly name: string;
  /** As configured, and as `url.*.insteadOf` rewrites them. */
  readonly urls: readonly string[];
  readonly refspecs: readonly string[];
}

/** `branch.<name>.remote` and `.merge`. The remote `.` is this repository. */
export interface Tracking {
  readonly remote: string;
  readonly merge: readonly string[];
}

export interface Config {
  readonly remotes: readonly Remote[];
  readonly tracking: ReadonlyMap<string, Tracking>;
  readonly defaultRemote?: string;
  readonly guess: boolean;
  readonly autoSetupMerge: 'never' | 'remote' | 'always' | 'inherit' | 'simple';
  readonly autoSetupRebase: string;
  /** Whether the work tree's disk does. */
  readonly ignoreCase: boolean;
  /** A branch is a file, except under reftable, so the disk has a say in its name. */
  readonly disk: { readonly ignoresCase: boolean; readonly isWindows: boolean };
}

export interface Worktree {
  readonly path: string;
  /** Its folder is gone, empty or was moved. */
  readonly missing: boolean;
  readonly isLocked?: boolean;
  /** Its folder has lost the `.git` file, so git would not know it from inside. */
  readonly isUnlinked?: boolean;
  readonly isMain?: boolean;
}

/** Enough to name and set up a new branch. */
export interface Branches {
  readonly local: NameList;
  readonly config: Config;
}

export type Revision =
  | { readonly kind: 'commit'; readonly oid: string; readonly ref?: string }
  | { readonly kind: 'tree' | 'blob'; readonly oid: string }
  | { readonly kind: 'mergeBases'; readonly oids: readonly string[] };

/** The questions only git can answer. An undefined `rev` is the index. */
export interface Lookup {
  /** Several answers when a hash prefix is shared. */
  revisions(expression: string): Promise<readonly Revision[]>;
  filesAt(rev: string): Promise<NameList>;
  matches(pathspec: string, rev: string | undefined): Promise<boolean>;
  /** How many tracked files under the pathspecs `rev` does not have. */
  countAddedSince(rev: string, pathspecs: readonly string[]): Promise<number>;
  /** How many commits `from` has that `to` lacks, and the other way round. Both are object ids. */
  distance(from: string, to: string): Promise<{ readonly ahead: number; readonly behind: number }>;
  /** The files whose index entry differs from `rev`'s. Without `rev`, those that differ on disk from the index. */
  changedFiles(rev: string | undefined): Promise<NameList>;
  /** The paths whose conflicts were settled, and can be made again. */
  settledConflicts(): Promise<NameList>;
}

/** A path that is gone, and the last commit that had it. */
export interface DeletedPath {
  readonly path: string;
  readonly kind: 'file' | 'folder';
  readonly oid: string;
}

/** What is gone, as far as it has been looked for yet. */
export interface Deleted {
  /** The branches that only the reflog remembers, at their last tips. */
  readonly branches?: RefList;
  /** The files that were deleted lately, and the last commit that had each. */
  readonly files?: { readonly names: NameList; readonly commits: ReadonlyMap<string, string> };
  /** A whole path from further back. The search takes seconds, so the first call only asks for it. */
  readonly findPath?: (path: string) => DeletedPath | undefined;
}

/** A branch that a remote has but this clone does not fetch. */
export interface ServerBranch {
  readonly remote: string;
  readonly branch: string;
}

/** Held by object id, because `stash@{n}` shifts whenever anyone stashes. */
export interface Stash {
  readonly oid: string;
  readonly message: string;
}

export interface ListedStash {
  readonly stash: Stash;
  /** The branch that it was made on, which may have been deleted since. Waiting changes can have a detached commit here. */
  readonly place?: string;
  /** Leave Changes made it. Any other is the user's own. */
  readonly isWaiting: boolean;
  /** Its message without the branch. */
  readonly title: string;
  /** In seconds since 1970. */
  readonly time: number;
  /** The commit that it was made on. */
  readonly base: string;
}

/** Everything known about one repository at one moment. */
export interface Catalog extends Branches {
  readonly head: Head;
  /** What HEAD left at each checkout, latest first: `@{-1}`, `@{-2}` and so on. */
  readonly visits: readonly string[];
  readonly local: RefList;
  /** Below `refs/remotes/`. */
  readonly remote: RefList;
  readonly tags: RefList;
  /** Every other ref, below `refs/`. */
  readonly other: RefList;
  /** Symbolic refs such as `refs/remotes/origin/HEAD`, and what they point to. */
  readonly symbolic: ReadonlyMap<string, string>;
  readonly files: NameList;
  readonly conflicts: NameList;
  /** As on macOS, where a name is the same in every Unicode form. */
  readonly precomposes: boolean;
  /** The branches or commits behind git's "ours" and "theirs". */
  readonly sides: { readonly ours?: string; readonly theirs?: string };
  /** By the branch they hold, without this one. */
  readonly worktrees: ReadonlyMap<string, Worktree>;
  /** Latest first. */
  readonly stashes: readonly ListedStash[];
  /** Branches, and detached commits, with changes left on them. */
  readonly waiting: ReadonlySet<string>;
  readonly lookup: Lookup;
}

/** The editor's `git.branch*` settings. */
export interface Naming {
  readonly prefix: string;
  readonly whitespace: string;
  readonly pattern: string;
  readonly isProtected?: (branch: string) => boolean;
}

export type RefKind = 'local' | 'remote' | 'tags';

/** Which refs are listed and how: the editor's `git.checkoutType`, `git.branchSortOrder` and `git.showReferenceDetails`. */
export interface Display {
  readonly kinds: readonly RefKind[];
  readonly alphabetical: boolean;
  readonly details: boolean;
}

/** A catalog, with where and by whom it is asked. */
export interface Scope extends Catalog {
  /** Absolute spellings of the work tree's root; a symbolic link can give it several. */
  readonly roots: readonly string[];
  /** The workspace folder, relative to the root. */
  readonly folder: string;
  readonly naming: Naming;
  readonly onServer: readonly ServerBranch[];
  readonly display?: Display;
  /** Some names are yet to be read. */
  readonly isLoading?: boolean;
  /** The last page of the matches to list, from 0. Without it, only the best few are. */
  readonly page?: number;
  readonly deleted?: Deleted;
  /** The files with unstaged changes, as the editor knows them. It spares a search the wait for `git status`. */
  readonly edited?: NameList;
  /** It may be of refs as they were a moment ago. */
  readonly subjects?: SubjectIndex;
  /** The names that the remotes were just asked for, and do not have. */
  readonly asked?: readonly string[];
}
