// Reads pasted commands as the steps that we can take ourselves: fetch, one checkout, and a fast-forward.
import type { Landing, MoveOptions } from '../action';
import { parseWords } from '../parse/parse';
import type { Problem } from '../problem';
import { isLegalName } from '../refs/branchName';
import { type Command, type Parsed, plainCommand } from '../command';
import { type PastedCommand, findCommands } from './shellCommands';

export interface Refspec {
  readonly source: string;
  readonly destination?: string;
  readonly isForced: boolean;
}

/** A `git fetch` or `git pull`. */
export interface Transfer {
  readonly text: string;
  /** A remote's name or an address; undefined for the default remote. */
  readonly from?: string;
  /** What a pasted `git remote add` made `from` stand for. */
  readonly address?: string;
  readonly refspecs: readonly Refspec[];
  readonly all: boolean;
  readonly prune: boolean;
  readonly tags: boolean;
  readonly force: boolean;
}

/** `gh pr checkout` or `glab mr checkout`. */
export interface PullRequestCheckout {
  readonly kind: 'pullRequestCheckout';
  /** A number, a link, a branch or `owner:branch`. */
  readonly subject: string;
  readonly isGitLab: boolean;
  readonly repository?: string;
  readonly landing: Landing;
  readonly options: MoveOptions;
}

type Checkout = Parsed | PullRequestCheckout;

export interface Instructions {
  readonly fetches: readonly Transfer[];
  /** Without one, there are only fetches. */
  readonly checkout?: Checkout;
  readonly pull?: Transfer;
  /** Whether the pull came before the new branch was made, and so is for its start point. */
  readonly pullsStart?: boolean;
  /** The commands that are never run. */
  readonly leftOut: readonly string[];
  /** The `git stash` commands that a switch stands in for. */
  readonly stashes?: readonly string[];
  /** Whether words lead up to them, as in the title "Speed up git checkout main". */
  readonly isInSentence: boolean;
}

/** Options that do not change where the steps lead. With any other, the command is left out. */
const HARMLESS =
  /^(?:-[aptquvfr]+|--(?:all|prune|tags|no-tags|quiet|verbose|progress|force|update-head-ok|ff|ff-only|rebase|no-rebase|autostash|(?:no-)?recurse-submodules|(?:depth|jobs)=\d+))$/;
/** Not `ext::`, nor any other transport that names a program. */
const ADDRESS = /^(?:(?:https?|ssh|git|file):\/\/[^-]|(?:[\w.-]+@)?\w[\w.-]*:(?!:|\/\/)|\.{0,2}[\\/])/i;

export function isAddress(text: string): boolean {
  return ADDRESS.test(text);
}

function readTransfer({ words, text }: PastedCommand): Transfer | undefined {
  const rest = words
    .slice(2)
    .join('\0')
    .replace(/(--depth|--jobs)\0/g, '$1=')
    .split('\0')
    .filter(Boolean);
  const flags = rest.filter((word) => word.startsWith('-'));
  const [from, ...specs] = rest.filter((word) => !word.startsWith('-'));
  const has = (long: string): boolean =>
    flags.some((flag) => flag === `--${long}` || (flag[1] !== '-' && flag.includes(long[0]!)));
  const refspecs = specs
    .filter((spec, at) => spec !== 'tag' || at === specs.length - 1)
    .map((spec): Refspec => {
      const [source = '', destination] = spec.replace(/^\+/, '').split(':');
      return { source, destination: destination || undefined, isForced: spec.startsWith('+') || has('force') };
    });
  const isReadable = ({ source, destination = source }: Refspec): boolean =>
    source === 'HEAD'
      ? destination === source || isLegalName(destination)
      : isLegalName(source) && isLegalName(destination);
  if (!flags.every((flag) => HARMLESS.test(flag)) || !refspecs.every(isReadable)) return undefined;
  return {
    text,
    from,
    refspecs,
    all: flags.includes('--all'),
    prune: has('prune'),
    tags: has('tags'),
    force: has('force'),
  };
}

function readPullRequestCheckout([program, , , ...typed]: readonly string[]): PullRequestCheckout | Parsed {
  const words = typed.flatMap((word) => /^(--[a-z-]+)=(.*)$/s.exec(word)?.slice(1) ?? word);
  const values = new Map<string, string | undefined>();
  const refused = (problem: Problem): Parsed => ({ kind: 'problem', problem });
  let subject: string | undefined;
  for (let at = 0; at < words.length; at++) {
    const word = words[at]!;
    const option = { '-b': '--branch', '-R': '--repo', '-f': '--force', '-t': '--track' }[word] ?? word;
    if (!word.startsWith('-')) {
      if (subject !== undefined) return refused({ kind: 'extraWord', word });
      subject = word;
    } else if (option === '--branch' || option === '--repo') {
      if (++at === words.length) return refused({ kind: 'missingValue', option: word });
      values.set(option, words[at]);
    } else if (['--force', '--detach', '--recurse-submodules', '--track'].includes(option)) {
      values.set(option, undefined);
    } else {
      return refused({ kind: 'unknownOption', option });
    }
  }
  if (subject === undefined)
    return refused({ kind: 'missingValue', option: program === 'gh' ? 'gh pr checkout' : 'glab mr checkout' });
  return {
    kind: 'pullRequestCheckout',
    subject,
    isGitLab: program === 'glab',
    repository: values.get('--repo'),
    // Its `--force` resets the branch. Unlike git's, it discards no edits.
    landing: {
      branch: values.get('--branch'),
      detach: values.has('--detach') || undefined,
      update: values.has('--force') ? 'reset' : 'fastForward',
    },
    options: { submodules: values.has('--recurse-submodules') || undefined },
  };
}

function readCheckout({ words, needsShell }: PastedCommand): Checkout | undefined {
  const start = words.slice(0, 3).join(' ');
  if (needsShell) return undefined;
  const isHub = words.length === 3 && words[1] === 'checkout' && /^https?:/i.test(words[2]!);
  if (isHub) return readPullRequestCheckout(['gh', 'pr', ...words.slice(1)]);
  if (/^(?:gh pr|glab mr) (?:checkout|co)$|^gh co /.test(start))
    return readPullRequestCheckout(words[1] === 'co' ? ['gh', 'pr', ...words.slice(1)] : words);
  return /^git (?:checkout|switch|restore)(?: |$)/.test(start) ? parseWords(words) : undefined;
}

/** `git checkout main` and then `git checkout -b fix` are one move. */
function branchingOff(first: Checkout | undefined, second: Checkout | undefined): Command | undefined {
  if (first?.kind !== 'command' || second?.kind !== 'command' || first.verb === 'restore') return undefined;
  const isPlain = first.words.length === 1 && !first.paths && !Object.keys(first.options).length;
  return isPlain && second.options.create !== undefined && !second.words.length
    ? { ...second, words: first.words, options: { track: false, ...second.options } }
    : undefined;
}

const STASH = /^git stash(?: (?:push|save))?(?: -[uq]+| --include-untracked| --quiet| (?:-m|--message) \S+)*$/;
const UNSTASH = /^git stash (?:pop|apply)(?: -q| --quiet| --index)*$/;

/** A stash before the checkout leaves the edits here. With a pop after it, they come along. */
function withStash(checkout: Checkout, { length }: readonly string[]): Checkout {
  if (!length || checkout.kind === 'problem') return checkout;
  return { ...checkout, options: { ...checkout.options, ...(length > 1 ? { merge: true } : { leave: true }) } };
}

/** A fetch of one ref with no checkout after it still names a place to go. */
function impliedCheckout(fetches: readonly Transfer[]): Command | undefined {
  const { source, destination } = fetches.findLast(({ refspecs }) => refspecs.length)?.refspecs[0] ?? {};
  if (source === undefined) return undefined;
  const name = /^refs\/(?!heads\/)|\/head$/.test(source) ? 'FETCH_HEAD' : source;
  return plainCommand([destination?.replace('refs/heads/', '') ?? name]);
}

/** Undefined for text that holds no such step, and for a single command that git's own grammar reads. */
export function readInstructions(text: string): Instructions | undefined {
  // `gl` by itself may be the start of `glossary`, so an alias needs a word after it.
  const commands = /\S[\s;&]/.test(text) ? findCommands(text) : [];
  const fetches: Transfer[] = [];
  const leftOut: string[] = [];
  const stashes: string[] = [];
  const added = new Map<string | undefined, string | undefined>();
  let steps: Partial<Pick<Instructions, 'checkout' | 'pull' | 'pullsStart'>> = {};
  // After another checkout, a pull is no longer for the branch that we go to.
  let hasMovedOn = false;
  for (const command of commands) {
    const [program, verb, ...rest] = command.words;
    const isTransfer = program === 'git' && (verb === 'fetch' || verb === 'pull') && !command.needsShell;
    const transfer = isTransfer ? readTransfer(command) : undefined;
    const checkout = readCheckout(command);
    const branched = hasMovedOn ? undefined : branchingOff(steps.checkout, checkout);
    const shape = command.needsShell ? '' : command.words.map((word) => word.replace(/\s/g, '_')).join(' ');
    const isStash = steps.checkout
      ? stashes.length === 1 && !hasMovedOn && UNSTASH.test(shape)
      : !stashes.length && STASH.test(shape);
    if (isStash) {
      stashes.push(command.text);
    } else if (transfer && verb === 'fetch') {
      fetches.push({ ...transfer, address: added.get(transfer.from) });
    } else if (transfer && steps.checkout && !steps.pull && !hasMovedOn) {
      steps = { ...steps, pull: transfer };
    } else if (checkout && !steps.checkout) {
      steps = { checkout };
    } else if (branched) {
      steps = { ...steps, checkout: branched, pullsStart: steps.pull !== undefined };
    } else {
      leftOut.push(command.text);
      hasMovedOn ||= checkout !== undefined;
      if (program === 'git' && verb === 'remote' && rest[0] === 'add') added.set(rest.at(-2), rest.at(-1));
      // A pull before the checkout would move another branch, but the checkout may need what it fetches.
      if (transfer && !steps.checkout && !isAddress(transfer.from ?? '')) fetches.push({ ...transfer, refspecs: [] });
    }
  }
  const { pull, checkout: named = impliedCheckout(fetches) } = steps;
  const checkout = named && withStash(named, stashes);
  const isPlainGit =
    commands.length === 1 && /^git(?:\.exe)? +(?:checkout|co|switch|restore)\b/i.test(commands[0]!.text);
  const hasFetch = fetches.some(({ text }) => !leftOut.includes(text));
  if ((!checkout && !hasFetch) || isPlainGit) return undefined;
  const isInSentence = leftOut[0] === commands[0]!.text && !/^(?:git|cd) /.test(leftOut[0]) && !/&&|[;\n]/.test(text);
  // GitHub's instructions for a fork make an empty branch, and pull the fork's into it.
  if (
    pull?.refspecs.length === 1 &&
    isAddress(pull.from ?? '') &&
    checkout?.kind === 'command' &&
    checkout.options.create
  )
    return { fetches: [...fetches, pull], checkout: { ...checkout, words: ['FETCH_HEAD'] }, leftOut, isInSentence };
  return { ...steps, checkout, fetches, leftOut: checkout ? leftOut : [...stashes, ...leftOut], stashes, isInSentence };
}
