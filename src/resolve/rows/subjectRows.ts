// Finds refs by a subject that reads as shell syntax, options or a link: "Use `x` & y", "Don't ask if it's off".
import { type Candidate, type Rows, rows } from '../candidate';
import type { Scope } from '../catalog';
import { MAX_TEXT_LENGTH } from '../parse/parse';
import { tipOf } from '../refs/refs';
import { plainCommand } from '../request';
import { fold } from '../search/nameList';
import { nearMoveRows } from './moveRows';
import { startOf } from './secondActions';

/** Subjects mention commands and options too, but who types one means it. */
const STARTS_COMMAND = /^(?:(?:git|gh|glab)\s|-)/;

const phraseOf = (text: string): string => fold(text).trim().split(/\s+/).join(' ');

/** That of the commit at the row's ref, or empty. */
export function subjectOf(row: Candidate, scope: Scope): string {
  return tipOf(startOf(row)?.rev ?? '', scope)?.subject ?? '';
}

/** The refs whose subject holds `text` word for word. */
export function subjectRows(text: string, scope: Scope): Rows {
  const phrase = text.length > MAX_TEXT_LENGTH ? '' : phraseOf(text);
  if (!phrase.includes(' ') || STARTS_COMMAND.test(phrase)) return rows([]);
  const { candidates, more } = nearMoveRows(text, plainCommand([]), scope);
  const found = candidates.filter((row) => phraseOf(subjectOf(row, scope)).includes(phrase));
  return rows(found, more && found.length > 0);
}
