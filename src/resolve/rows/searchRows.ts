// Gathers everything that is like a text, and notes where a match has another number and so is another thing.
import { type Candidate, type Fit, type Match, type Rows, explain, joinRows, rows } from '../candidate';
import type { Scope } from '../catalog';
import { plainCommand } from '../command';
import { type Ticket, isNameOfTicket, keyPattern } from '../paste/tickets';
import { tipOf } from '../refs/refs';
import type { BranchVerb, Search } from '../request';
import { deletedBranchRows, deletedFileRows } from './deletedRows';
import { moveMeanings, nearMoveRows, serverRows } from './moveRows';
import { nearRestoreRows } from './restoreRows';
import { secondActions, startOf } from './secondActions';
import { matchingStashRows } from './stashRows';

/** A version is one number. */
const numbersIn = (text: string): string[] => text.match(/\d+(?:\.\d+)*/g) ?? [];

/** `fix-6809` is not `fix-680` and no slip for `fix-6808`. Among several words, a number may just be left out. */
function hasOtherNumber(row: Candidate, { text, isProse, isFinished, key }: Search, scope: Scope): boolean {
  const subject = row.match === 'subject' ? (row.subject ?? tipOf(startOf(row)?.rev ?? '', scope)?.subject) : '';
  if (key !== undefined) return !keyPattern(key).test(`${row.label} ${subject}`);
  // The number of a remote, as in `origin2/x`, is not the branch's.
  const remote = row.group === 'remote' ? row.label.split('/', 1)[0]! : '';
  const name = text.includes(remote) ? row.label : row.label.slice(remote.length);
  const [typed, own] = [numbersIn(text), numbersIn(`${name} ${subject}`)];
  // A name may go on where the text stops: `68` and `v1.` are on their way to `6809` and `v1.2`.
  const begun = row.match === 'name' ? (isFinished ? /[\d.]+\.$/ : /\d[\d.]*$/).exec(text)?.[0] : undefined;
  const isBegun = (number: string): boolean =>
    number === begun?.replace(/\.$/, '') && own.some((each) => each.startsWith(begun));
  const lacksOne = typed.some((number) => !own.includes(number) && !isBegun(number));
  return lacksOne && (!isProse || own.some((number) => !typed.includes(number)));
}

const onServerWith = (key: string, match: Match, scope: Scope): Candidate[] =>
  serverRows(({ branch }) => keyPattern(key).test(branch), match, plainCommand(), scope);

/** The branches whose names hold a ticket's key or number. */
export function ticketRows(ticket: Ticket, match: Match, scope: Scope): Candidate[] {
  const { candidates } = nearMoveRows(ticket.key, plainCommand(), { ...scope, page: undefined }, 'names');
  return [...candidates, ...onServerWith(ticket.key, match, scope)]
    .filter(({ group, label }) => (group === 'branch' || group === 'remote') && keyPattern(ticket.key).test(label))
    .map((row) => ({ ...row, match, isPartial: match !== 'number' && !isNameOfTicket(row.label, ticket) }));
}

/** The local branches of that name, or like it, each with the action that the verb asks for. */
export async function branchVerbRows({ action, name, suggestion }: BranchVerb, scope: Scope): Promise<Rows> {
  const command = plainCommand();
  const near = await searchRows({ kind: 'search', text: name, command, isFinished: true }, scope);
  const all = [...(await moveMeanings(name, command, scope)), ...near.candidates];
  const found = all
    .filter(({ match, effect }) => effect.kind === 'switch' && match !== 'subject')
    .flatMap((row): Candidate | [] => {
      const effect = secondActions(row, scope).findLast((each) => each.kind === action && !('worktrees' in each));
      if (effect?.kind === 'renameBranch') return { ...row, effect: { ...effect, suggestion }, completion: undefined };
      if (effect) return { ...row, effect, completion: undefined };
      return row.match === 'exact' ? explain({ kind: 'branchStays', name: row.label }) : [];
    });
  return rows(found.length ? found : [explain({ kind: 'noSuchBranch', name }, 'offer')]);
}

export async function searchRows(search: Search & Pick<Fit, 'typedAs'>, scope: Scope): Promise<Rows> {
  const { text, command, isProse, findsFiles, key, typedAs } = search;
  const { candidates, more } = nearMoveRows(
    text,
    command,
    scope,
    !isProse ? 'allWords' : key ? 'mostWords' : 'someWords',
  );
  const refs = candidates.map((row) => ({ ...row, hasOtherNumber: hasOtherNumber(row, search, scope) }));
  // `cart` finds the branch `cart-page`, so don't also offer `card.ts` as its typo.
  const isLoose = !refs.some(({ match, isPartial }) => match === 'name' || (match === 'subject' && !isPartial));
  const files = findsFiles
    ? [
        await nearRestoreRows(undefined, [text], command, scope, { isLoose }),
        deletedFileRows(text, command, scope, isLoose),
      ]
    : [];
  const onServer = key === undefined ? [] : onServerWith(key, 'name', scope);
  // After an option or a verb, the text names a commit.
  const stashes = command.lead || typedAs ? [] : [matchingStashRows(text, scope)];
  return joinRows(rows([...onServer, ...refs], more), ...stashes, deletedBranchRows(text, command, scope), ...files);
}
