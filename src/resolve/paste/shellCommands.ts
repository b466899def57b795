// Finds the commands in pasted text, which has prompts and aliases and has lost its line breaks.
import { splitCommands } from '../parse/shell';
import { type Word, clean, plainCharacters, unwrap } from '../parse/words';

export interface PastedCommand {
  /** Its words, with an alias such as `gco` spelt out. */
  readonly words: readonly string[];
  /** As it was pasted. */
  readonly text: string;
  readonly needsShell: boolean;
}

/** The aliases of oh-my-zsh and Bash-it, the usual ones of git's own, and the forges' tools that are used as `gh` is. */
const ALIASES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    gco: 'git checkout',
    gcb: 'git checkout -b',
    gcob: 'git checkout -b',
    gcB: 'git checkout -B',
    gsw: 'git switch',
    gswc: 'git switch -c',
    gf: 'git fetch',
    gfo: 'git fetch origin',
    gfa: 'git fetch --all',
    gl: 'git pull',
    gpl: 'git pull',
    ggpull: 'git pull',
    'git co': 'git checkout',
    'git sw': 'git switch',
    'git cob': 'git checkout -b',
    'git remote update': 'git fetch --all',
    'tea pr': 'gh pr',
    'tea pulls': 'gh pr',
    'fj pr': 'gh pr',
    'hub pr': 'gh pr',
    'git pr': 'gh pr',
    'lab mr': 'glab mr',
  }),
);
const GIT = /^(?:git(?:\.exe)?|g|hub)$/i;
const GIT_VERB =
  /^(?:co|cob|sw|checkout|switch|restore|fetch|pull|push|merge|rebase|reset|branch|status|stash|commit|add|remote|clone|submodule|cherry-pick|clean|log|diff|show|lfs|tag|config|rm|worktree|format-patch)$/;
/** Programs such as `npm`, which tend to follow a checkout in pasted instructions. */
const TOOL =
  /^(?:cd|npm|npx|yarn|pnpm|bun|node|make|cmake|cargo|go|pip3?|python3?|pytest|poetry|uv|docker|bundle|mvn|gradle|dotnet|composer|code|sudo|rm|\.\/(?:gradlew|mvnw|configure|\S+\.sh))$/;
const PROMPT_END = /[$%#>❯λ✗]$/;

/** The box turns line breaks into spaces, so a new line is known only by how it starts. */
function startsLine(words: readonly Word[], at: number, current: readonly Word[]): boolean {
  const [word, next] = [words[at]!.text, words[at + 1]?.text ?? ''];
  if ((GIT.test(word) && GIT_VERB.test(next)) || /^(?:gh pr|glab mr)$/.test(`${word} ${next}`)) return true;
  const [program = '', verb = '', ...rest] = spelledOut(current.map(({ text }) => text));
  const hasOperand = program === 'git' && rest.some((each) => !each.startsWith('-')) && !rest.includes('--');
  const mayEnd = hasOperand || /^(?:fetch|pull)$/.test(verb) || (/^(?:gh|glab)$/.test(program) && rest.length > 1);
  return mayEnd && (ALIASES.has(word) || TOOL.test(word));
}

function spelledOut(typed: readonly string[]): string[] {
  const words = typed.map((word, at) => (at === 0 && GIT.test(word) ? 'git' : word));
  const length = [1, 2, 3].find((each) => ALIASES.has(words.slice(0, each).join(' ')));
  return length ? [...ALIASES.get(words.slice(0, length).join(' '))!.split(' '), ...words.slice(length)] : words;
}

/** Drops the next line's prompt, which starts as the first line's did, or is one word that ends in a sign. */
function withoutNextPrompt(words: readonly Word[], promptStart: string | undefined): readonly Word[] {
  const at = words.findIndex(({ text }) => text === promptStart);
  return at >= 0 ? words.slice(0, at) : PROMPT_END.test(words.at(-1)?.text ?? '') ? words.slice(0, -1) : words;
}

function splitLines(words: readonly Word[]): Word[][] {
  const lines: Word[][] = [[]];
  words.forEach((word, at) => {
    if (lines.at(-1)!.length && startsLine(words, at, lines.at(-1)!)) lines.push([]);
    if (lines.at(-1)!.length || !/^[$%❯]$/.test(word.text)) lines.at(-1)!.push(word);
  });
  return lines;
}

export function findCommands(pasted: string): PastedCommand[] {
  const [plain, cleaned] = [unwrap(plainCharacters(pasted).trim()), clean(pasted).trim()];
  const prompt = plain.slice(0, Math.max(0, plain.indexOf(cleaned))).trim();
  const text = (prompt ? cleaned.replaceAll(` ${prompt}`, ' ; ') : cleaned)
    // A comment ends where the next line starts.
    .replace(/ #(?: [^\n]*?)??(?= git |\n|$)/g, ' ')
    // Brackets round a name, and the full stop of a sentence.
    .replace(/ <([^\s<>]+)>(?=[\s.;]|$)/g, ' $1')
    .replace(/(?<=[^\s./\\])\.$/, '');
  return splitCommands(text).flatMap(({ words, needsShell, end }) =>
    (needsShell ? [words] : splitLines(words)).flatMap((line, at, lines) => {
      const own = at < lines.length - 1 ? withoutNextPrompt(line, prompt.split(' ')[0]) : line;
      if (!own.length) return [];
      const next = line[own.length] ?? lines[at + 1]?.[0] ?? end;
      const spelled = spelledOut(own.map((word) => word.text));
      return { words: spelled, text: text.slice(own[0]!.at, next?.at).trim(), needsShell };
    }),
  );
}
