// Orders the rows and chooses the one that Enter takes, from how well each fits. It never sees the text.
import { type Candidate, type Resolution, type Rows, identity, isCreateOffer, isMeaning } from './candidate';
import type { Scope } from './catalog';

/** The box shows seven rows without scrolling, Show all among them. In a longer list, Create follows this many. */
const MATCHES_IN_SIGHT = 5;

const always = (): boolean => true;
const never = (): boolean => false;
const ifNamed = ({ isNamed }: Candidate): boolean => isNamed === true;

/** The list from top to bottom, and whether Enter may take such a row. It takes none that has a `doubt`. */
const TABLE = {
  /** It cannot be run, so Enter on `git push` does nothing. */
  problem: always,
  meaning: always,
  number: always,
  hashLikeNumber: always,
  restore: always,
  name: always,
  subject: always,
  mentioned: always,
  typo: always,
  deletedBranch: ifNamed,
  file: ifNamed,
  deletedFile: ifNamed,
  partial: never,
  fuzzy: never,
  offer: (row: Candidate): boolean => isCreateOffer(row) || ['fetch', 'explain', 'newBranch'].includes(row.effect.kind),
};

type Line = keyof typeof TABLE;
const LINES = Object.keys(TABLE);

function lineOf({ match, group, effect, doubt }: Candidate, hasNumber: boolean): Line {
  if (match === 'offer' || match === 'fuzzy') return match;
  if (effect.kind === 'explain') return 'problem';
  if (effect.kind === 'restore') return match === 'exact' ? 'restore' : match === 'deleted' ? 'deletedFile' : 'file';
  if (match === 'exact') return hasNumber && group === 'commit' ? 'hashLikeNumber' : 'meaning';
  if (match === 'commit') return group === 'tag' || doubt === 'otherNumber' ? 'partial' : 'subject';
  if (match === 'deleted') return 'deletedBranch';
  return match === 'number' || match === 'mentioned' || match === 'typo' || match === 'partial' ? match : 'name';
}

export function rank({ candidates: found, more }: Rows, scope: Scope): Resolution {
  const hasNumber = found.some(({ match }) => match === 'number');
  const place = (row: Candidate): number => LINES.indexOf(lineOf(row, hasNumber));
  const ordered = distinct(found.toSorted((a, b) => place(a) - place(b)));
  const meanings = ordered.filter(isMeaning);
  const awaitsStart = ordered.some(({ doubt }) => doubt === 'startPoint');
  const hasFile = ordered.some(({ effect, match }) => effect.kind === 'restore' && match !== 'fuzzy');
  const mayTake = (row: Candidate): boolean =>
    row.effect.kind === 'fetch'
      ? !awaitsStart && !scope.asked?.includes(row.effect.names[0] ?? '')
      : (!row.doubt || (row.doubt === 'path' && !hasFile)) && TABLE[lineOf(row, hasNumber)](row);

  const isFound =
    awaitsStart || ordered.some((row) => row.match !== 'offer' && row.effect.kind !== 'explain' && mayTake(row));
  const hasPlace = meanings.some(({ effect }) => effect.kind !== 'restore');
  const listed = ordered.filter((row) =>
    // While `feature/` matches branches, don't say that it is an illegal name.
    row.effect.kind === 'explain'
      ? !meanings.length && !(row.match === 'offer' && isFound)
      : !hasPlace || !(row.effect.kind === 'fetch' || isCreateOffer(row)),
  );
  const first = listed.find(mayTake);

  // A file must not hide a branch that is only one fetch away.
  const above = listed.filter(({ effect }) => meanings.length > 0 && effect.kind === 'fetch');
  const mustShow = (row: Candidate): boolean =>
    row === first || isCreateOffer(row) || (row.match === 'deleted' && ifNamed(row));
  const inSight = listed.length + Number(more) > MATCHES_IN_SIGHT + 2 ? listed.slice(0, MATCHES_IN_SIGHT) : listed;
  const candidates = [...new Set([...above, ...inSight, ...listed.filter(mustShow), ...listed])];
  return { candidates, more, meanings, first, certain: first === meanings[0] ? certainOf(meanings, scope) : undefined };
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
    seen.add(identity(row));
    return !isRepeated;
  });
}

function certainOf(meanings: readonly Candidate[], { config }: Scope): Candidate | undefined {
  // The user has to see which commands are left out.
  if (meanings.some(({ leftOut }) => leftOut?.length)) return undefined;
  if (meanings.length === 1) return meanings[0];
  const preferred = meanings.filter(
    ({ effect }) => effect.kind === 'create' && effect.upstream && effect.upstream.remote === config.defaultRemote,
  );
  return preferred.length === 1 && meanings.every(({ group }) => group === 'remote') ? preferred[0] : undefined;
}
