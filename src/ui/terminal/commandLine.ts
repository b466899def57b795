// Reads a terminal's command line for a checkout: which words git was given, and in which folder.
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { splitCommands } from '../../resolve/parse/shell';

/** Git with its own options taken off: `words` starts at the command or its alias. */
interface GitCall {
  readonly folder: string;
  readonly words: readonly string[];
}

const VERBS = ['checkout', 'switch', 'restore'];
const GIT = /(?:^|[\\/])git(?:\.exe)?$/i;
/** Git's own variables can point it at another repository. */
const HARMLESS_PREFIX = /^(?:command|time|env|noglob|(?!GIT_(?:DIR|WORK_TREE|INDEX_FILE)=)\w+=.*)$/;
const HARMLESS_OPTION = /^(?:-[pP]|--paginate|--no-(?:pager|advice|optional-locks)|--literal-pathspecs)$/;
/** The shell gave git the value, which we do not know. */
const VARIABLE = /\$[\w{(]|`/;

function changeFolder(from: string, to: string): string {
  const expanded = to.replace(/^~(?=$|[\\/])/, homedir);
  // Git Bash spells `C:/` as `/c/`.
  return resolve(from, process.platform === 'win32' ? expanded.replace(/^\/([a-z])(?:\/|$)/i, '$1:/') : expanded);
}

/** The commands of a line that `&&` joins. After any other operator the exit code is no longer theirs. */
function joinedCommands(line: string): string[][] {
  const commands = splitCommands(line.trim().replace(/\\\r?\n|\t/g, ' '));
  const isPlain = commands.every(({ needsShell, end }) => !needsShell && (end?.text ?? '&&') === '&&');
  const hasVariable = VARIABLE.test(line.replace(/("[^"]*")|'[^']*'/g, '$1'));
  return isPlain && !hasVariable ? commands.map(({ words }) => words.map(({ text }) => text)) : [];
}

function withoutOptions({ folder, words: [first = '', ...rest] }: GitCall): GitCall | undefined {
  if (!first.startsWith('-')) return { folder, words: [first, ...rest] };
  if (first === '-C') return withoutOptions({ folder: changeFolder(folder, rest[0] ?? ''), words: rest.slice(1) });
  if (first === '-c') return withoutOptions({ folder, words: rest.slice(1) });
  return HARMLESS_OPTION.test(first) ? withoutOptions({ folder, words: rest }) : undefined;
}

/** The line's calls of git, up to the first other program: if that failed, none after it ran. */
export function readGitCalls(line: string, startFolder: string): GitCall[] {
  const calls: GitCall[] = [];
  let folder = startFolder;
  for (const command of joinedCommands(line)) {
    const [program = '', ...words] = command.slice(command.findIndex((word) => !HARMLESS_PREFIX.test(word)));
    const call = GIT.test(program) ? withoutOptions({ folder, words }) : undefined;
    if (call) calls.push(call);
    else if (program === 'cd' && words.length === 1 && words[0] !== '-') folder = changeFolder(folder, words[0]!);
    else break;
  }
  return calls;
}

/** The checkout, switch or restore that a call stands for. Git runs a `!` alias from the repository's `root`. */
export function expandAliases(
  call: GitCall,
  root: string,
  aliasOf: (name: string) => string | undefined,
): GitCall | undefined {
  const [name = '', ...rest] = call.words;
  if (VERBS.includes(name)) return call;
  const alias = aliasOf(name);
  if (alias === undefined) return undefined;
  const calls = alias.startsWith('!') ? readGitCalls(alias.slice(1), root) : readGitCalls(`git ${alias}`, call.folder);
  // The arguments go to the last command, which must then be the last call.
  const last = calls.length === alias.split('&&').length ? calls.at(-1) : undefined;
  const others = (other: string): string | undefined => (other === name ? undefined : aliasOf(other));
  return last && expandAliases({ folder: last.folder, words: [...last.words, ...rest] }, root, others);
}
