// Counts, ages and lists of files, as words.
import { env, l10n } from 'vscode';
import { oneLine } from './escape';

const MOST_FILES_IN_A_DIALOG = 15;
const MOST_FILES_IN_A_LINE = 3;
const MOST_HOOK_LINES = 3;
const LONGEST_OUTPUT = 400;

export function shortened(text: string, longest: number): string {
  return text.length > longest ? `${text.slice(0, longest)}…` : text;
}

export function count(number: number): string {
  // The first use of a locale loads its data, which would hold up the picker's first rows.
  return number < 1000 ? String(number) : number.toLocaleString(env.language);
}

export function countFiles(number: number): string {
  return number === 1 ? l10n.t('1 file') : l10n.t('{0} files', count(number));
}

export function countCommits(number: number): string {
  return number === 1 ? l10n.t('1 commit') : l10n.t('{0} commits', count(number));
}

function shorten(files: readonly string[], most: number): string[] {
  const shown = files.slice(0, files.length > most + 1 ? most : undefined).map(oneLine);
  return shown.length < files.length ? [...shown, l10n.t('and {0} more', count(files.length - shown.length))] : shown;
}

export function fileLines(files: readonly string[]): string {
  return shorten(files, MOST_FILES_IN_A_DIALOG).join('\n');
}

export function fileLine(files: readonly string[]): string {
  return shorten(files, MOST_FILES_IN_A_LINE).join(', ');
}

/** Git's or a hook's output, as a sentence of a notification. The log has all of it. */
export function excerpt(output: string): string {
  const line = shortened(oneLine(output.replace(/^(fatal|error): /gm, '')), LONGEST_OUTPUT);
  return /(^|[.!?…])$/.test(line) ? line : `${line}.`;
}

/** The end of a hook's output, where it says what to do. */
export function lastLines(output: string): string {
  const lines = output
    .split('\n')
    .map((line) => line.slice(line.trimEnd().lastIndexOf('\r') + 1).trim())
    .filter(Boolean);
  const end = lines.slice(-MOST_HOOK_LINES).join('\n');
  return excerpt(
    end.length < LONGEST_OUTPUT && lines.length <= MOST_HOOK_LINES ? end : `…${end.slice(1 - LONGEST_OUTPUT)}`,
  );
}

/** A branch, or a detached commit's short id. */
export function placeName(place: string): string {
  return /^[0-9a-f]{40,64}$/.test(place) ? place.slice(0, 7) : place;
}

/** Joins sentences, of which some may have nothing to say. */
export function sentences(...parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}

const UNITS = [
  ['year', 31_536_000],
  ['month', 2_592_000],
  ['week', 604_800],
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
] as const;
let relativeTime: Intl.RelativeTimeFormat | undefined;

export function ago(milliseconds: number): string {
  const seconds = (Date.now() - milliseconds) / 1000;
  const [unit, size] = UNITS.find(([, length]) => seconds >= length) ?? [];
  relativeTime ??= new Intl.RelativeTimeFormat(env.language);
  return unit ? relativeTime.format(-Math.floor(seconds / size), unit) : l10n.t('just now');
}
