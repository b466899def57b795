// What the resolver knows of a repository.
import type { NameList } from './search/nameList';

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
}

export interface Worktree {
  readonly path: string;
  readonly missing: boolean;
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
}

/** A branch that a remote has but this clone does not fetch. */
export interface ServerBranch {
  readonly remote: string;
  readonly branch: string;
}

/** Everything known about one repository at one moment. */
export interface Catalog extends Branches {
  readonly head: Head;
  /** What HEAD left at each checkout, latest first: `@{-1}`, `@{-2}` and so on. */
  readonly visits: readonly string[];
  /** Below `refs/remotes/`. */
  readonly remote: NameList;
  readonly tags: NameList;
  /** Every other ref, below `refs/`. */
  readonly other: NameList;
  /** Symbolic refs such as `refs/remotes/origin/HEAD`, and what they point to. */
  readonly symbolic: ReadonlyMap<string, string>;
  readonly files: NameList;
  readonly conflicts: NameList;
  /** The branches or commits behind git's "ours" and "theirs". */
  readonly sides: { readonly ours?: string; readonly theirs?: string };
  /** By the branch they hold, without this one. */
  readonly worktrees: ReadonlyMap<string, Worktree>;
  /** Branches, and detached commits, with changes left on them. */
  readonly waiting: ReadonlySet<string>;
  readonly lookup: Lookup;
}

/** The editor's `git.branch*` settings. */
export interface Naming {
  readonly prefix: string;
  readonly whitespace: string;
  readonly pattern: string;
}

/** A catalog, with where and by whom it is asked. */
export interface Scope extends Catalog {
  /** Absolute spellings of the work tree's root; a symbolic link can give it several. */
  readonly roots: readonly string[];
  /** The workspace folder, relative to the root. */
  readonly folder: string;
  readonly naming: Naming;
  readonly onServer: readonly ServerBranch[];
}
