// Says what a parsed command, or free text, may ask for: a place, paths, a search, a new branch.
import type { Action } from '../action';
import { type Command, type Options, newBranchName, plainCommand } from '../command';
import { isTicketKey, tidyTitle } from '../paste/tickets';
import { isLegalName } from '../refs/branchName';
import { type Files, type Reading, type Request, sure } from '../request';

/** Starts as a path does, or holds a wildcard or a revision's syntax: nobody meant it for a new branch's name. */
const ONLY_A_PATH = /^(?:\.\.?|[a-z]:)?[\\/]|\*/i;
const ONLY_A_REVISION = /^:\/|^\S*(?:[~^]|@\{|\.\.\.)/;
const FILE_NAME = /[a-z]\.[a-z][a-z\d]{0,3}$/i;
/** A command's first word, a shell's short alias of git, or a word and a number: `review 19442`. */
const LIKE_A_COMMAND =
  /^(?:g(?:[^aeiourl\s][a-z]{0,2})?|glab|hub|tea|hg|jj|svn|cd|pr|mr|push|pull|merge|fetch|rebase|branch)(?: \S+){1,2}$|^[a-z]+ [#!]?\d+$/;
/** Words that make a name as they stand. */
const PLAIN_WORDS = /^[\p{L}\p{M}\p{N} ._/-]{1,60}$/u;
/** Ends in a ticket's key, of any letter case. */
const ENDS_IN_KEY = /\p{L}-\d+$/u;
/** A verb and a branch. */
const BRANCH_VERBS: readonly (readonly [RegExp, Action['kind']])[] = [
  [/^(?:(?:delete|del|rm|remove)(?: branch)?|git branch (?:-d|--delete)) (.+)$/i, 'deleteBranches'],
  [/^(?:rename(?: branch)?|git branch (?:-m|--move)) (\S+)(?: (?:to )?(\S+))?$/i, 'renameBranch'],
];
/** "Delete button" and "remove emoji" are likelier searches, unless a branch has just that name. */
const LIKE_A_TITLE = /^(?:[A-Z]|remove (?!branch))/;
/** With more digits it is likelier a hash. */
const SHORT_NUMBER = /^[1-9]\d{0,5}$/;

const asksToMove = (options: Options): boolean =>
  newBranchName(options) !== undefined || options.detach === true || options.track !== undefined;

const asksForFiles = (options: Options): boolean =>
  Boolean(options.patch || options.ours || options.theirs) || options.overlay !== undefined;

const newName = (text: string, command: Command, isCommand: boolean): Request => ({
  kind: 'newName',
  text,
  command,
  typedAs: isCommand ? 'command' : FILE_NAME.test(text) ? 'file' : undefined,
});

function search(text: string, command: Command, isCommand: boolean, findsFiles: boolean): Request {
  return {
    kind: 'search',
    text,
    command,
    isProse: text.includes(' '),
    isFinished: isCommand || command.open || ENDS_IN_KEY.test(text),
    findsFiles,
    key: isTicketKey(text) ? text : undefined,
    typedAs: isCommand ? 'command' : undefined,
  };
}

/** As one path, unless a `..` would cancel the words before it, or it is an exclusion, which matches nearly all. */
export function asOnePath(path: string, command: Command): Request[] {
  const climbsOut = /[\\/]\.\.(?:[\\/]|$)/.test(path.replace(/^[.\\/]*/, ''));
  return climbsOut || /^:(?:\/?[!^]|\([a-z,]*exclude)/.test(path) ? [] : [{ kind: 'path', path, command }];
}

/** Several words as a search, and as the title of new work. */
export function readWords(text: string, command: Command, isCommand = false): Request[] {
  // A dash before a word, as in "Add --json", is no part of a name.
  const words = text.replace(/(?<= )-+ ?|-+(?= )/g, '').trim();
  const isPlain = PLAIN_WORDS.test(words) && isLegalName(words.replaceAll(' ', '-'));
  const warning: Request = { kind: 'warning', problem: { kind: 'likeCommand', text } };
  return [
    search(text, command, isCommand, asOnePath(text, command).length > 0),
    ...(LIKE_A_COMMAND.test(text) ? [warning] : []),
    newName(isPlain ? words : tidyTitle(text) || text, command, isCommand),
  ];
}

/** `delete fix`. The words are searched too, for a branch such as `delete-button`. */
export function readBranchVerb(text: string): Reading[] {
  const [pattern, action] = BRANCH_VERBS.find(([each]) => each.test(text)) ?? [];
  const [, name, suggestion] = pattern?.exec(text) ?? [];
  if (!action || name === undefined) return [];
  const own: Request = { kind: 'branchVerb', action, name, suggestion, typedAs: 'exactName' };
  if (LIKE_A_TITLE.test(text)) return [{ requests: [own], isSure: false }];
  return [sure({ kind: 'search', text, command: plainCommand(), typedAs: 'command' }, own)];
}

/** The name of a place to restore files from, whose rows are those of `--detach`: one for each commit. */
export function readSource(text: string): Reading[] {
  const [name, command] = [text.trim(), { ...plainCommand(), options: { detach: true } }];
  if (!name) return [sure({ kind: 'refs', command })];
  return [
    sure({ kind: 'place', name, command }, search(name, command, true, false), lastResort(name, command, false, true)),
  ];
}

/** What is offered for a name that nothing has. */
function lastResort(name: string, command: Command, mayBeFile: boolean, isCommand: boolean): Request {
  const { options } = command;
  if (mayBeFile && ONLY_A_PATH.test(name)) return { kind: 'whyNoPath', path: name };
  if (newBranchName(options) !== undefined || options.detach || ONLY_A_REVISION.test(name) || /\w:\w/.test(name))
    return { kind: 'warning', problem: { kind: 'noSuchRevision', name } };
  return newName(name, command, isCommand);
}

/** `<name>` and `<name> --`. */
function readName(name: string, command: Command, isCommand: boolean): Request[] {
  const { verb, options, paths, open } = command;
  const mayBeFile = verb === 'checkout' && !paths && !asksToMove(options);
  const [, owner, branch = ''] = /^([\w./-]+):(.+)$/.exec(name) ?? [];
  const isNumber = SHORT_NUMBER.test(name) && !Object.values(options).some(Boolean);
  const requests: (Request | false)[] = [
    { kind: 'place', name, command },
    owner !== undefined && isLegalName(branch) && { kind: 'owned', owner, branch, command },
    mayBeFile && { kind: 'path', path: name, command },
    Boolean(paths) && open && { kind: 'files', source: name, paths: [], command, isAsked: false },
    isNumber && { kind: 'ticket', ticket: { key: name, title: '' }, match: 'number' },
    search(name, command, isCommand, mayBeFile),
    isNumber && { kind: 'pullRequest', number: { number: Number(name) }, as: 'offer' },
    { kind: 'fetch', name },
    lastResort(name, command, mayBeFile, isCommand),
  ];
  return requests.filter((each) => each !== false);
}

/** `-b wide` beside a branch `wide`, here or on a remote, may have meant that branch. */
function namesake({ options }: Command): Request[] {
  const { create: name, force, merge } = options;
  const command = { ...plainCommand(), options: { force, merge } };
  return name === undefined ? [] : [{ kind: 'place', name, command, as: 'name' }];
}

/** `isCommand` says that the user spelt out a verb, and so knows the name. */
export function readCommand(command: Command, isCommand: boolean): Reading[] {
  const { verb, words, paths, options } = command;
  const [first, ...rest] = words;
  const files = (source: string | undefined, named: readonly string[] = []): Files => ({
    kind: 'files',
    source,
    paths: named,
    command,
    isAsked: true,
  });
  if (verb === 'restore') return [sure(files(options.source, [...words, ...(paths ?? [])]))];
  const wantsFiles = Boolean(paths?.length) || asksForFiles(options);
  if (first === undefined) {
    const awaitsPath = paths !== undefined && !asksToMove(options) && !options.force;
    if (wantsFiles || awaitsPath) return [sure(files(undefined, paths))];
    return [sure({ kind: 'anyPlace', command }, ...namesake(command))];
  }
  if (paths && wantsFiles) return [sure(files(first, paths))];
  if (!rest.length && !wantsFiles) return [sure(...readName(first, command, isCommand), ...namesake(command))];

  // Several words are a search, unless they read as a revision and paths that all exist.
  const asPaths = sure({ ...files(first, rest), isAsked: wantsFiles, sourceMayBePath: true });
  const name = words.join(' ');
  const whole = { ...command, words: [name], lead: '' };
  const asOne: Request[] = [{ kind: 'place', name, command: whole, as: 'exact' }, ...asOnePath(name, whole)];
  return wantsFiles ? [asPaths] : [asPaths, sure(...asOne, ...readWords(name, whole, isCommand))];
}
