// The rows of stashes: waiting changes, and those that the user made.
import { type Candidate, type Fit, type Rows, explain, rows } from '../candidate';
import type { ListedStash, Scope } from '../catalog';
import { limitOf } from '../page';
import { fold } from '../search/nameList';

const MOST_OWN_IN_EMPTY_BOX = 3;
const MOST_MATCHING = 5;
const MOST_ASKED_FOR = 30;

function rowOf({ stash, title }: ListedStash, fit: Fit): Candidate {
  return { ...fit, group: 'stash', label: title, effect: { kind: 'restoreChanges', stash } };
}

/** Waiting changes have no message of the user's, so only their branch finds them. */
function filterByWords(text: string, stashes: readonly ListedStash[]): ListedStash[] {
  const words = fold(text).split(/\s+/).filter(Boolean);
  return stashes.filter(({ place = '', title, isWaiting }) => {
    const own = fold(isWaiting ? place : `${title} ${place}`);
    return words.every((word) => own.includes(word));
  });
}

function firstRows(found: readonly ListedStash[], fit: Fit, limit: number): Rows {
  return rows(
    found.slice(0, limit).map((listed) => rowOf(listed, fit)),
    found.length > limit,
  );
}

/** For the empty box. Enter takes waiting changes, but a stash of the user's own may be long forgotten. */
export function stashRowsHere({ stashes, head }: Scope): Candidate[] {
  const here = stashes.filter(({ place }) => place === (head.branch ?? head.oid));
  const own = here.filter(({ isWaiting }) => !isWaiting).slice(0, MOST_OWN_IN_EMPTY_BOX);
  return [
    ...here.filter(({ isWaiting }) => isWaiting).map((listed) => rowOf(listed, { match: 'recent' })),
    ...own.map((listed) => rowOf(listed, { match: 'recent', isPartial: true })),
  ];
}

/** For text that asks for stashes: `stash`, `stash login` or `stash@{1}`. */
export function askedStashRows(words: string, position: number | undefined, scope: Scope): Rows {
  const { stashes } = scope;
  const found = position === undefined ? filterByWords(words, stashes) : stashes.slice(position, position + 1);
  if (!found.length) return rows(words ? [] : [explain({ kind: 'noStash' }, 'offer')]);
  return firstRows(found, { match: 'exact' }, limitOf(scope, MOST_ASKED_FOR));
}

export function matchingStashRows(text: string, scope: Scope): Rows {
  return firstRows(filterByWords(text, scope.stashes), { match: 'stash' }, limitOf(scope, MOST_MATCHING));
}
