// Says what a parsed command, or free text, may ask for: a place, paths, a search, a new branch.
import { type Command, type Options, newBranchName, plainCommand } from '../command';
import { isTicketKey, tidyTitle } from '../paste/tickets';
import { isLegalName } from '../refs/branchName';
import { type Files, type NewName, type Reading, type Request, sure } from '../request';

/** Starts as a path does, or holds a wildcard or a revision's syntax: nobody meant it for a new branch's name. */
const ONLY_A_PATH = /^(?:\.\.?|[a-z]:)?[\\/]|\*/i;
const ONLY_A_REVISION = /^:\/|^\S*(?:[~^]|@\{|\.\.\.)/;
const FILE_NAME = /[a-z]\.[a-z][a-z\d]{0,3}$/i;
/** A command's first word, a shell's short alias of git, or a word and a number: `review 19442`. */
const LIKE_A_COMMAND =
  /^(?:g(?:[^aeiourl\s][a-z]{0,2})?|glab|hub|tea|hg|jj|svn|cd|pr|mr|push|pull|merge|fetch|rebase|branch)(?: \S+){1,2}$|^[a-z]+ [#!]?\d+$/;
/** Words that make a name as they stand. */
const PLAIN_WORDS = /^[\p{L}\p{M}\p{N} ._/-]{1,60}$/u;
/** With more digits it is likelier a hash. */
const SHORT_NUMBER = /^[1-9]\d{0,5}$/;

const asksToMove = (options: Options): boolean =>
  newBranchName(options) !== undefined || options.detach === true || options.track !== undefined;

const asksForFiles = (options: Options): boolean =>
  Boolean(options.patch || options.ours || options.theirs) || options.overlay !== undefined;

const doubtOf = (text: string, isCommand: boolean): NewName['doubt'] =>
  isCommand ? 'command' : FILE_NAME.test(text) ? 'path' : undefined;

/** As one path, unless a `..` would cancel the words before it, or it is an exclusion, which matches nearly all. */
export function asOnePath(path: string, command: Command): Request[] {
  const climbsOut = /[\\/]\.\.(?:[\\/]|$)/.test(path.replace(/^[.\\/]*/, ''));
  return climbsOut || /^:(?:\/?[!^]|\([a-z,]*exclude)/.test(path) ? [] : [{ kind: 'path', path, command }];
}

/** Several words as a search, and as the title of new work. */
export function readWords(text: string, command: Command, isCommand = false): Request[] {
  const isPlain = PLAIN_WORDS.test(text) && isLegalName(text.replaceAll(' ', '-'));
  const warns = LIKE_A_COMMAND.test(text);
  return [
    { kind: 'search', text, command, form: 'words', findsFiles: asOnePath(text, command).length > 0 },
    ...(warns ? [{ kind: 'problem', problem: { kind: 'likeCommand', text }, as: 'offer' } as const] : []),
    { kind: 'newName', text: (!isPlain && tidyTitle(text)) || text, command, doubt: doubtOf(text, isCommand) },
  ];
}

/** What is offered for a name that nothing has. */
function lastResort(name: string, command: Command, mayBeFile: boolean, isCommand: boolean): Request {
  const { options } = command;
  if (mayBeFile && ONLY_A_PATH.test(name)) return { kind: 'whyNoPath', path: name };
  if (newBranchName(options) !== undefined || options.detach || ONLY_A_REVISION.test(name) || /\w:\w/.test(name))
    return { kind: 'problem', problem: { kind: 'noSuchRevision', name }, as: 'offer' };
  return {
    kind: 'newName',
    text: name,
    command,
    doubt: doubtOf(name, isCommand),
  };
}

/** `<name>` and `<name> --`. */
function readName(name: string, command: Command, isCommand: boolean): Request[] {
  const { verb, options, paths, open } = command;
  const mayBeFile = verb === 'checkout' && !paths && !asksToMove(options);
  const [, owner, branch = ''] = /^([\w./-]+):(.+)$/.exec(name) ?? [];
  const key = isTicketKey(name) ? name : undefined;
  const isNumber = SHORT_NUMBER.test(name) && !Object.values(options).some(Boolean);
  const form = name.includes(' ') ? 'words' : isCommand ? 'name' : 'word';
  const requests: (Request | false)[] = [
    { kind: 'place', name, command },
    owner !== undefined && isLegalName(branch) && { kind: 'owned', owner, branch, command },
    mayBeFile && { kind: 'path', path: name, command },
    Boolean(paths) && open && { kind: 'files', source: name, paths: [], command, isAsked: false },
    isNumber && { kind: 'key', key: name, as: 'number' },
    { kind: 'search', text: name, command, form, findsFiles: mayBeFile, key },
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
  return name === undefined ? [] : [{ kind: 'place', name, command, as: 'spelling' }];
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
