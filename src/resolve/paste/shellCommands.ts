// Splits pasted text into the commands that a shell would have run, with aliases spelt out.
import { type Word, clean, plainCharacters, splitWords, unwrap } from '../parse/words';

export interface ShellCommand {
  readonly words: readonly string[];
  /** As it was pasted. */
  readonly text: string;
  /** Whether only a shell could tell its words, as with `$(…)`, or whether to run it, as after `||`. */
  readonly needsShell: boolean;
}

/** Those of oh-my-zsh and Bash-it, the usual ones of git's own, and the forges' tools that are used as `gh` is. */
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
/** What instructions tend to go on with. */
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

export function splitCommands(pasted: string): ShellCommand[] {
  const [plain, cleaned] = [unwrap(plainCharacters(pasted).trim()), clean(pasted).trim()];
  const prompt = plain.slice(0, Math.max(0, plain.indexOf(cleaned))).trim();
  const text = (prompt ? cleaned.replaceAll(` ${prompt}`, ' ; ') : cleaned)
    // A comment ends where the next line starts.
    .replace(/ #(?: [^\n]*?)??(?= git |\n|$)/g, ' ')
    .replace(/\n/g, ' ; ')
    // Brackets round a name, and the full stop of a sentence.
    .replace(/ <([^\s<>]+)>(?=[\s.;]|$)/g, ' $1')
    .replace(/(?<=[^\s./\\])\.$/, '');
  const words = splitWords(text);
  const commands: ShellCommand[] = [];
  let [current, needsShell, isFed]: [Word[], boolean, boolean] = [[], false, false];
  const finish = (own: readonly Word[], end: number): void => {
    const until = current[own.length]?.at ?? end;
    if (own.length) {
      const spelled = spelledOut(own.map((word) => word.text));
      commands.push({ words: spelled, text: text.slice(own[0]!.at, until).trim(), needsShell: needsShell || isFed });
    }
    [current, needsShell, isFed] = [[], false, false];
  };
  words.forEach((word, at) => {
    if (word.operator && /^(?:&&?|;)$/.test(word.text)) return finish(current, word.at);
    const isSubstitution = word.operator && /^(?:\$\(|`)$/.test(word.text);
    const isPrompt = word.text === '>' && words[at + 1]?.text === 'git';
    if (word.operator && !isSubstitution && !isPrompt && !needsShell) {
      // A pipe, a redirection or `||`, and what follows it.
      finish(current, word.at);
      isFed = true;
    } else if (current.length && !needsShell && !(isFed && current.length === 1) && startsLine(words, at, current)) {
      finish(withoutNextPrompt(current, prompt.split(' ')[0]), word.at);
    }
    needsShell ||= isSubstitution;
    if (current.length || !/^[$%❯]$/.test(word.text)) current.push(word);
  });
  finish(current, text.length);
  return commands;
}
