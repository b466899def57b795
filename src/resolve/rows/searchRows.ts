// Gathers everything that is like a text, and notes where a match has another number and so is another thing.
import { type Candidate, type Rows, isDirectMatch, joinRows, rows } from '../candidate';
import type { Scope } from '../catalog';
import { plainCommand } from '../command';
import { keyPattern } from '../paste/tickets';
import { tipOf } from '../refs/refs';
import type { Search } from '../request';
import { deletedBranchRows, deletedFileRows } from './deletedRows';
import { nearMoveRows, serverRows } from './moveRows';
import { nearRestoreRows } from './restoreRows';
import { startOf } from './secondActions';

const numbersIn = (text: string): string[] => text.match(/\d+(?:\.\d+)*/g) ?? [];

/** `fix-6809` is no slip for `fix-6808`, nor `cart-2` for `cart`. Among several words, a number may just be left out. */
function hasOtherNumber(row: Candidate, { text, form, key }: Search, scope: Scope): boolean {
  const isLoose = ['commit', 'mentioned', 'typo'].includes(row.match);
  const subject =
    isLoose && row.match !== 'typo' ? (row.subject ?? tipOf(startOf(row)?.rev ?? '', scope)?.subject) : '';
  if (key !== undefined) return !keyPattern(key).test(`${row.label} ${subject}`);
  // The number of a remote, as in `origin2/x`, is not the branch's.
  const name = row.group === 'remote' && !text.includes('/') ? row.label.replace(/^[^/]*/, '') : row.label;
  const [typed, own] = [numbersIn(text), numbersIn(`${name} ${subject}`)];
  const lacksOne = isLoose && typed.some((number) => !own.includes(number));
  return lacksOne && (form !== 'words' || own.some((number) => !typed.includes(number)));
}

/** The branches that a remote was found to have, but this clone does not fetch. */
function serverKeyRows(key: string, scope: Scope): Candidate[] {
  return scope.onServer
    .filter(({ branch }) => keyPattern(key).test(branch))
    .flatMap(({ remote, branch }) => serverRows(branch, plainCommand(), scope, remote))
    .map((row) => ({ ...row, match: 'words' }));
}

/** The branches whose names hold a ticket's key or number. */
export function keyRows(key: string, match: Candidate['match'], scope: Scope): Candidate[] {
  const { candidates } = nearMoveRows(key, plainCommand(), { ...scope, page: undefined }, 'names');
  return [...candidates, ...serverKeyRows(key, scope)]
    .filter(({ group, label }) => (group === 'branch' || group === 'remote') && keyPattern(key).test(label))
    .map((row) => ({ ...row, match }));
}

export async function searchRows(search: Search, scope: Scope): Promise<Rows> {
  const { text, command, form, findsFiles, key } = search;
  const { candidates, more } = nearMoveRows(text, command, scope, form === 'words' ? 'someWords' : 'allWords');
  const refs = candidates.map((row): Candidate => {
    // Who types `git checkout develop` knows the name, and does not mean a commit about developers.
    if (form === 'name' && row.match === 'commit') return { ...row, match: 'partial' };
    return hasOtherNumber(row, search, scope) ? { ...row, doubt: 'otherNumber' } : row;
  });
  // `cart` finds the branch `cart-page`, so don't also offer `card.ts` as its typo.
  const mostTypos = refs.some(isDirectMatch) ? 0 : 1;
  const files = findsFiles
    ? [await nearRestoreRows(undefined, [text], command, scope, mostTypos), await deletedFileRows(text, command, scope)]
    : [];
  const onServer = key === undefined ? [] : serverKeyRows(key, scope);
  return joinRows(rows([...onServer, ...refs], more), deletedBranchRows(text, command, scope), ...files);
}
