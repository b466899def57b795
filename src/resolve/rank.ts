// Orders the rows and chooses the one that Enter takes, from how well each fits. It never sees the text.
import {
  type Candidate,
  MATCHES,
  type Match,
  type Resolution,
  type Rows,
  identity,
  isCreateOffer,
  isMeaning,
} from './candidate';
import type { Scope } from './catalog';

/** The box shows this many without scrolling. */
const ROWS_IN_SIGHT = 7;

const isFile = ({ effect }: Candidate): boolean => effect.kind === 'restore';
const isWhole = ({ isPartial, hasOtherNumber }: Candidate): boolean => !isPartial && !hasOtherNumber;
const isNamedFile = (row: Candidate): boolean => isWhole(row) || row.typedAs === 'file';

/** Whether a row is what the text says, and no guess. */
const IS_NO_GUESS: Record<Match, (row: Candidate, all: readonly Candidate[], scope: Scope) => boolean> = {
  exact: isWhole,
  number: isWhole,
  recent: isWhole,
  listed: isWhole,
  name: isWhole,
  // Who types `git checkout develop` knows the name, and does not mean a commit about developers.
  subject: (row) => isWhole(row) && row.group !== 'tag' && !row.typedAs,
  typo: isWhole,
  stash: () => false,
  deletedBranch: isWhole,
  file: isNamedFile,
  deletedFile: isNamedFile,
  scattered: () => false,
  offer: (row, all, { asked }) => {
    const { effect, typedAs } = row;
    if (effect.kind === 'fetch') return !asked?.includes(effect.names[0] ?? '');
    // `cleint.go` beside `client.go` is no new branch, but `upgrade-next.js` by itself may be.
    if (isCreateOffer(row)) return !typedAs || (typedAs === 'file' && !all.some(({ match }) => match === 'file'));
    return effect.kind === 'explain' || effect.kind === 'newBranch';
  },
};

function inOrder(found: readonly Candidate[]): Candidate[] {
  const hasNumber = found.some(({ match }) => match === 'number');
  const hasStash = found.some((row) => isMeaning(row) && row.group === 'stash');
  // A meaning that overwrites files follows the others. A short number is a ticket, and `stash` a stash, before it is a commit.
  const isLate = (row: Candidate): boolean =>
    isFile(row) || (hasNumber && row.group === 'commit') || (hasStash && ['commit', 'ref'].includes(row.group));
  const groupOf = (row: Candidate): number => MATCHES.indexOf(isMeaning(row) && isLate(row) ? 'number' : row.match);
  const isLast = (row: Candidate): number =>
    Number(isMeaning(row) ? isLate(row) : Boolean(row.isPartial ?? (row.isAlternative && row.match !== 'offer')));
  return distinct(found.toSorted((a, b) => groupOf(a) - groupOf(b) || isLast(a) - isLast(b)));
}

/** Keeps the first of each. A remote branch comes up as a meaning and as a near match, perhaps with other defaults. */
function distinct(ordered: readonly Candidate[]): Candidate[] {
  const nameOf = ({ label, effect }: Candidate): string => ('start' in effect && effect.start?.name) || label;
  const named = new Set(
    ordered.filter((row) => row.group !== 'other' && !row.completion).map((row) => row.group + nameOf(row)),
  );
  const seen = new Set<string>();
  return ordered.filter((row) => {
    const isRepeated =
      seen.has(identity(row)) || (row.completion && 'options' in row.effect && named.has(row.group + nameOf(row)));
    return !isRepeated && seen.add(identity(row));
  });
}

/** Leaves out what only matters while nothing better is there. */
function withoutPadding(ordered: readonly Candidate[], scope: Scope): Candidate[] {
  const matches = ordered.filter(({ match, effect }) => match !== 'offer' && effect.kind !== 'explain');
  const meanings = matches.filter(isMeaning);
  // It is too early to say that a name is free, or that nothing has it.
  return (scope.isLoading ? matches : ordered).filter((row) => {
    if (row.match === 'scattered') return matches.every(({ match }) => match === 'scattered');
    if (row.effect.kind === 'fetch' || isCreateOffer(row)) return meanings.every(isFile);
    if (row.effect.kind !== 'explain') return true;
    // While `feature/` matches branches, don't say that it is an illegal name.
    return row.match === 'offer'
      ? !matches.some((each) => IS_NO_GUESS[each.match](each, ordered, scope))
      : !meanings.length;
  });
}

/** Where no name matches, the weaker matches give way to keep Fetch and Create in sight, each group down to one row. */
function inSight(listed: readonly Candidate[], more: boolean, likeliest: Candidate | undefined): readonly Candidate[] {
  const last = listed.findIndex(isCreateOffer) + 1 || listed.findLastIndex(({ effect }) => effect.kind === 'fetch') + 1;
  const hasName = likeliest && MATCHES.indexOf(likeliest.match) <= MATCHES.indexOf('name');
  if (hasName || last + Number(more) <= ROWS_IN_SIGHT) return listed;
  const matches = listed.filter(({ match }) => match !== 'offer');
  const leading = matches.filter((row, at) => row === likeliest || row.match !== matches[at - 1]?.match);
  // Show More takes a row too.
  const kept = [...new Set([...leading, ...matches])].slice(0, ROWS_IN_SIGHT - (last - matches.length) - 1);
  return listed.filter((row) => row.match === 'offer' || row === likeliest || kept.includes(row));
}

function certainOf(meanings: readonly Candidate[], { config }: Scope): Candidate | undefined {
  // The user has to see which commands are left out, and which branch goes.
  if (meanings.some(({ leftOut, effect }) => leftOut?.length || effect.kind === 'deleteBranches')) return undefined;
  if (meanings.length === 1) return meanings[0];
  const preferred = meanings.filter(
    ({ effect }) => effect.kind === 'create' && effect.upstream && effect.upstream.remote === config.defaultRemote,
  );
  return preferred.length === 1 && meanings.every(({ group }) => group === 'remote') ? preferred[0] : undefined;
}

export function rank({ candidates: found, more }: Rows, scope: Scope): Resolution {
  const listed = withoutPadding(inOrder(found), scope);
  const meanings = listed.filter(isMeaning);
  const likeliest = listed.find((row) => IS_NO_GUESS[row.match](row, listed, scope));
  const isNear = likeliest !== undefined && ['number', 'name', 'typo', 'deletedBranch'].includes(likeliest.match);
  const first = isNear && likeliest.typedAs === 'exactName' ? undefined : likeliest;
  const shown = scope.page === undefined ? inSight(listed, more, likeliest) : listed;
  // A file must not hide a branch that is only one fetch away.
  const above = shown.filter(({ effect }) => meanings.length > 0 && effect.kind === 'fetch');
  return {
    candidates: [...new Set([...above, ...shown])],
    more: more || shown.length < listed.length,
    meanings,
    likeliest,
    first,
    certain: first === meanings[0] ? certainOf(meanings, scope) : undefined,
  };
}
