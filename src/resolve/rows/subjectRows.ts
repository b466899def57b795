// Finds refs by a subject that a shell would read as something else: "Use `x` & y", "Don't ask if it's off".
import { type Rows, rows } from '../candidate';
import type { Scope } from '../catalog';
import { tipOf } from '../refs/refs';
import { type Request, plainCommand } from '../request';
import { fold } from '../search/nameList';
import { nearMoveRows } from './moveRows';
import { startOf } from './secondActions';

/** Subjects mention commands and options too, but who types one means it. */
const STARTS_COMMAND = /^(?:(?:git|gh|glab)\s|-)/;

const phraseOf = (text: string): string => fold(text).trim().split(/\s+/).join(' ');

/** The refs whose subject holds `text` word for word, where `request` has lost some of it to quoting or options. */
export function subjectRows(text: string, request: Request, scope: Scope): Rows {
  const phrase = phraseOf(text);
  const isSearched =
    request.kind === 'command' ? phraseOf(request.words.join(' ')) === phrase : request.problem.kind === 'tooLong';
  if (isSearched || !phrase.includes(' ') || STARTS_COMMAND.test(phrase)) return rows([]);
  const { candidates, more } = nearMoveRows(text, plainCommand([]), scope);
  const found = candidates.filter((row) =>
    phraseOf(tipOf(startOf(row)?.rev ?? '', scope)?.subject ?? '').includes(phrase),
  );
  return rows(found, more && found.length > 0);
}
