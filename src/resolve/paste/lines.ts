// Finds the name or path in a line from a terminal or a document.
import { unescape as unescapePercent } from 'node:querystring';
import { isLegalName } from '../refs/branchName';

/** What a line may name. A `text` is read again from the start. */
export interface LinePart {
  readonly kind: 'name' | 'path' | 'text';
  readonly value: string;
  /** `sure` where the line can hardly mean anything else, so that it counts even if nothing has that name. */
  readonly weight: 'sure' | 'possible' | 'mention';
}

/** Only this much of a line is read for names. The rest is a subject or a message. */
const LONGEST_LINE = 600;
const HASH = '[0-9a-f]{7,64}';

/** The groups of each pattern are what it names, best first. */
const LINES: readonly (readonly [LinePart['kind'], string, LinePart['weight']?])[] = [
  // git fetch and git push
  [
    'name',
    String.raw`^(?:[*+=!t-] +)?(?:\[[^\]]+\]|branch|tag|${HASH}\.\.\.?${HASH}) +(?=\S+ +-> +(?:FETCH_HEAD|(\S+)))(\S+)`,
    'sure',
  ],
  ['name', String.raw`^(?=\S+ +-> +(\S+)$)(\S+)`],
  // git branch, with -a or -vv
  ['name', String.raw`^\* \(HEAD detached (?:at|from) ([^\s)]+)\)`, 'sure'],
  ['name', String.raw`^(?:[*+] +)?(?!commit |${HASH} )([^\s*|]+) +${HASH}(?: |$)`, 'sure'],
  ['name', String.raw`^[*+•-] +(\S+)$`],
  // git log, with --oneline or --graph; git reflog and git blame
  ['name', String.raw`^[*|/\\_ ]*(?:commit |\^)?(${HASH})(?: |$)`],
  // git status, long and short
  ['name', String.raw`^(?:On branch|HEAD detached at|##) (\S+?)(?:\.\.\.\S+.*)?$`, 'sure'],
  ['path', String.raw`^(?:# *)?(?:renamed:|copied:|[RC][ MD]) +(?=.+ -> (.+))(.+?) -> `, 'sure'],
  [
    'path',
    String.raw`^(?:# *)?(?:(?:both )?(?:modified|deleted|added)|new file|typechange|(?:added|deleted) by (?:us|them)): +(.+?)(?: \([a-z, ]+\))?$`,
    'sure',
  ],
  ['path', String.raw`^(?:[MADTU]{1,2}|\?\?) +(.+)$`],
  ['path', String.raw`^CONFLICT \(.+?\): Merge conflict in (.+)$`, 'sure'],
  // A diff's header, and a line of --stat
  ['path', String.raw`^diff --git a/.+? b/(.+)$`, 'sure'],
  ['path', String.raw`^(?:---|\+\+\+) [abciw]/(.+)$`, 'sure'],
  ['path', String.raw`^[ab]/(.+)$`],
  ['path', String.raw`^(.*?\S) +\| +(?:\d+|Bin)\b`],
  // Compilers, grep and stack traces
  ['path', String.raw`^File "(.+?)", line \d`, 'sure'],
  ['path', String.raw`^(?:at (?:[^(]*\()?|--> )(.+?):\d`],
  ['path', String.raw`^(.+?)(?::\d+(?:[:\s-]|$)|\(\d+(?:, ?\d+)?\)|#L\d)`],
  ['path', String.raw`^"?((?:file://|[A-Za-z]:[\\/]|\\\\)[^"]+)"?$`],
  // Git's own sentences, such as "Switched to branch 'x'", and then anybody's
  ['text', String.raw`^\S.* (?:branch|on|pathspec|tag|with|of|behind) '([^\s']+)'(?:[ .,]|$)`],
  ['text', '^(?!git )[^`]*`+([^`]+)`', 'mention'],
  ['text', String.raw`^\S.* ['"]([^\s'"]+)['"](?:[ .,]|$)`, 'mention'],
  ['name', String.raw`^(?:[Bb]ranch|[Tt]ag|[Cc]ommit|[Rr]ef): +(\S+)$`],
];
const PATTERNS = LINES.map(([kind, pattern, weight = 'possible']) => ({ kind, pattern: new RegExp(pattern), weight }));
const WRAPPED = /^(?:<(.+)>|\*\*?([^*]+)\*\*?|__?(.+?)__?|\((.+)\)|\[(.+)\]|`(.+)`|"(.+)"|'(.+)')$/;

/** Git quotes an unusual path as C would, with each byte outside ASCII in octal. */
function unquoted(path: string): string {
  const inner = /^"(.*)"$/.exec(path)?.[1];
  if (inner === undefined) return path;
  const bytes = Buffer.from(inner)
    .toString('latin1')
    .replace(/\\([0-7]{3}|["\\t])/g, (_, code: string) =>
      code.length > 1 ? String.fromCharCode(parseInt(code, 8)) : code.replace('t', '\t'),
    );
  return Buffer.from(bytes, 'latin1').toString();
}

function plainPath(path: string): string {
  if (!path.startsWith('file://')) return unquoted(path);
  return unescapePercent(path.slice('file://'.length)).replace(/^\/(?=[a-z]:)/i, '');
}

/** Documents use other hyphens to keep a name on one line. */
export function plainHyphens(text: string): string {
  return text.replace(/[\u2010\u2011]/g, '-');
}

/** Whether it holds what git prints and a title does not. */
export function isFromGit(line: string): boolean {
  return new RegExp(String.raw`(?:^|\s)(?:${HASH}|->)\s`).test(line);
}

/** The text without a sentence's last mark, and its last word out of any brackets or quotes. */
function unwrapped(line: string): LinePart[] {
  const bare = plainHyphens(line).replace(/(?<=[^\s./\\])[.,;:!?]$/, '');
  const [, command = '', name = ''] = /^(git \S+ (?:-\S+ )*)?(.*)$/s.exec(bare) ?? [];
  const inner = WRAPPED.exec(name)?.slice(1).find(Boolean);
  const readings: LinePart[] = [
    { kind: 'text', value: bare, weight: 'possible' },
    { kind: 'text', value: command + (inner ?? name), weight: inner && /^[<`"']/.test(name) ? 'sure' : 'possible' },
  ];
  return readings.filter(({ value }) => value !== line);
}

/** The ways to read a line, likeliest first. */
export function readLine(text: string): LinePart[] {
  const line = text.trim().slice(0, LONGEST_LINE);
  const found = PATTERNS.flatMap(({ kind, pattern, weight }) =>
    (pattern.exec(line)?.slice(1) ?? [])
      .filter(Boolean)
      .map((value) => ({ kind, weight, value: kind === 'path' ? plainPath(value) : value })),
  );
  return [...unwrapped(line), ...found];
}

/** The refs that `git log` names beside a commit: `(HEAD -> main, tag: v1, origin/main)`. */
export function decorationsIn(text: string): string[] {
  const names =
    new RegExp(String.raw`\b${HASH} \(([^()]+)\)`).exec(text.slice(0, LONGEST_LINE))?.[1]?.split(', ') ?? [];
  return names
    .map((name) => name.replace(/^(?:HEAD -> |tag: )/, ''))
    .filter((name) => !name.endsWith('HEAD') && isLegalName(name));
}
