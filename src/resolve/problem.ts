// The reasons why text cannot be run.

export type NameProblem =
  | { readonly kind: 'emptyName' }
  | { readonly kind: 'illegalName' | 'nameNotOnWindows'; readonly name: string; readonly part: string }
  | { readonly kind: 'nameOffPattern'; readonly name: string; readonly pattern: string }
  | { readonly kind: 'nameShadows'; readonly name: string; readonly shadowed: string }
  | { readonly kind: 'nameExists'; readonly name: string }
  | { readonly kind: 'nameBlocked'; readonly name: string; readonly holder: string; readonly spelling?: string };

/** Why text cannot be run. */
export type Problem =
  | { readonly kind: 'noStash' }
  | NameProblem
  | { readonly kind: 'tooLong'; readonly limit: number }
  | { readonly kind: 'secondCommand' | 'otherCommand' | 'likeCommand' | 'unfinished'; readonly text: string }
  | { readonly kind: 'unknownOption' | 'missingValue' | 'takesNoPaths'; readonly option: string }
  | { readonly kind: 'badValue'; readonly option: string; readonly value: string }
  | { readonly kind: 'contradiction'; readonly options: readonly [string, string] }
  | { readonly kind: 'extraWord'; readonly word: string }
  | { readonly kind: 'noSuchRevision' | 'blob' | 'tree' | 'cannotTrack' | 'outsideRepository'; readonly name: string }
  | { readonly kind: 'noSuchPath'; readonly name: string; readonly source?: string }
  | { readonly kind: 'mergeBases'; readonly name: string; readonly count: number }
  | { readonly kind: 'noPrevious' | 'noCommits' | 'noRemotes' | 'noChanges' | 'unreadableLink' | 'latestRelease' }
  | { readonly kind: 'noSuchRemote' | 'noPullRequestRefs' | 'noSuchBranch' | 'branchStays'; readonly name: string };
