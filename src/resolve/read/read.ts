// Reads text once, into every request that it could be. It knows no repository, and no later step reads text.
import { type Command, plainCommand } from '../command';
import { MAX_TEXT_LENGTH, parse } from '../parse/parse';
import { clean, plainCharacters } from '../parse/words';
import { forgeAt } from '../paste/forges';
import { type PullRequestCheckout, readInstructions } from '../paste/instructions';
import { type LinePart, decorationsIn, isFromGit, plainHyphens, readLine } from '../paste/lines';
import { type Link, findLink } from '../paste/links';
import { type PullRequestNumber, readPullRequestNumber } from '../paste/pullRequestNumbers';
import { withoutSecrets } from '../paste/secrets';
import { type Ticket, isTicketKey, readTicketLink, readTicketTitle, tidyTitle } from '../paste/tickets';
import type { Problem } from '../problem';
import { type Reading, type Request, sure } from '../request';
import { asOnePath, readBranchVerb, readCommand, readWords } from './readCommand';

/** `<"x">.` is unwrapped from the outside in. */
const DEEPEST_WRAPPING = 2;
const STARTS_AS_COMMAND = /^(?:git(?:\.exe)?\s|[-\u2010-\u2015\u2212\uff0d])/i;
const SHELL_SYNTAX = /&&|[|;]|\$\(/;
const OPTION = /^--?(?:[a-z]|$)/i;
/** Fewer words are too few for a title that holds an option, or that starts as a command does. */
const LEAST_TITLE_WORDS = 3;
/** Commands as people say them, and as git spells them. "Switch to esbuild", with a capital, is a title. */
const SAYINGS: readonly (readonly [RegExp, string])[] = [
  [/^(?:create|new|make|start)(?: a)?(?: new)? branch(?: called| named)? ([^\s-]\S*)$/i, 'git checkout -b $1'],
  [/^(?:check ?out|co|(?:switch|go|change) to|switch|sw)(?: branch)? (\S+|-.*|\S+ --(?: .*)?)$/, 'git checkout $1'],
];

/** `stash`, `stash login`, `git stash pop` or `stash@{1}`. */
const STASHES = /^(?:(?:git )?stash (?:list|pop)|(?:git stash pop )?stash@\{(\d+)\}|stash(?:es)?(?: (.+))?)$/i;

const PLAIN = plainCommand();
const place = (name: string, as: 'exact' | 'name'): Request => ({ kind: 'place', name, command: PLAIN, as });
const refuse = (problem: Problem): Request => ({ kind: 'problem', problem });

/** Only what the readings name exactly, and only if one of them does. */
function exactly(readings: readonly Reading[], yields?: boolean): Reading[] {
  return readings.map(({ requests, isSure }) => ({
    requests: requests.filter(({ kind }) => !['search', 'fetch', 'newName', 'problem', 'warning'].includes(kind)),
    isSure: isSure && requests.every(({ as }) => as === 'subject'),
    yields,
  }));
}

/** What a sentence mentions is never more than a match. */
function mentioned(readings: readonly Reading[]): Reading[] {
  return exactly(readings).map(({ requests }) =>
    sure(...requests.map((each): Request => ({ ...each, as: 'subject' }))),
  );
}

/** A title asks for a new branch, while a link may be to somebody else's work. */
function ticketRequests(ticket: Ticket, isLink: boolean): Request[] {
  const { key, title } = ticket;
  const offers: Request[] = [
    { kind: 'newName', text: `${key} ${tidyTitle(title)}`, command: PLAIN },
    { kind: 'fetch', name: key },
  ];
  // `SHOP-9` in a name is that ticket, but `9` may be there by chance.
  const match = isLink && isTicketKey(key) ? 'exact' : 'name';
  return [{ kind: 'ticket', ticket, match }, ...(isLink ? offers.toReversed() : offers)];
}

function linkRequest(link: Link | Problem): Request {
  if ('kind' in link) return refuse(link);
  const ticket = readTicketLink(link);
  return { kind: 'link', link, otherwise: ticket ? ticketRequests(ticket, true) : [] };
}

/** What `gh pr checkout` is given: a number, a link, a branch or `owner:branch`. */
function pullRequestNamed({ subject, isGitLab, repository, landing, options }: PullRequestCheckout): Request {
  const number = readPullRequestNumber(subject.replace(/^(?=\d+$)/, isGitLab ? '!' : '#'));
  if (number) return { kind: 'pullRequest', number: { ...number, owner: repository ?? number.owner } };
  const link = findLink(subject);
  const [, owner = repository, branch = ''] = /^(?:([^:]+):)?(.*)$/s.exec(subject) ?? [];
  return link ? linkRequest(link) : { kind: 'pullRequestBranch', owner, branch, landing, options };
}

/** Issues are numbered with a `#` too. */
function readNumber(number: PullRequestNumber): Reading[] {
  const request: Request = { kind: 'pullRequest', number };
  const issue: Request = { kind: 'ticket', ticket: { key: `${number.number}`, title: '' }, match: 'name' };
  return number.isInSentence ? mentioned([sure(request)]) : [sure(request, issue)];
}

function readPastedSteps(text: string): Reading[] {
  const instructions = readInstructions(text);
  if (!instructions) return [];
  const { checkout: step, isInSentence } = instructions;
  const checkout = !step
    ? []
    : step.kind === 'command'
      ? readCommand(step, true)
      : [sure(step.kind === 'problem' ? refuse(step.problem) : pullRequestNamed(step))];
  const readings = [sure({ kind: 'pasted', instructions, checkout })];
  return isInSentence ? mentioned(readings) : readings;
}

function readTerminalLine({ kind, value, weight }: LinePart, line: string, depth: number): Reading[] {
  if (kind === 'text' && depth === DEEPEST_WRAPPING) return [];
  const command: Command = { ...PLAIN, words: [value], paths: [] };
  const path: Request = {
    kind: 'files',
    paths: [value],
    command: { ...PLAIN, lead: '-- ' },
    isAsked: weight === 'sure',
  };
  const own =
    kind === 'text' ? readText(value, depth + 1) : kind === 'name' ? readCommand(command, true) : [sure(path)];
  const beside = decorationsIn(line).map((name) => place(name, 'name'));
  const readings = own.map((reading) => ({ ...reading, requests: [...beside, ...reading.requests] }));
  if (weight === 'mention') return mentioned(own);
  if (weight === 'sure' || (kind === 'text' && isTicketKey(value))) return readings;
  // `A docs` may as well be a search, and that overwrites nothing.
  return exactly(readings, kind === 'path' || !line.includes(' '));
}

/** The text as something that was copied from elsewhere, likeliest first. */
function readPasted(text: string, line: string, depth: number): Reading[][] {
  const [bare, link] = [clean(text).trim(), findLink(line)];
  const number = readPullRequestNumber(bare.replace(/^git (?:checkout|switch) /, ''));
  const numbered = number ? readNumber(number) : [];
  // `SHOP-9 -- a.ts` and `-b fix #9` are commands.
  const isCommand = /^(?:\S*[^\s:\]] +)?--?(?:[a-z]|(?<=--)(?: |$))|^git /i.test(line);
  const ticket = isCommand ? undefined : readTicketTitle(plainHyphens(line));
  // `SHOP-9 Save cart` lists `save-cart`, though that is not the ticket's branch.
  const words: Request = { kind: 'search', text: ticket?.title ?? '', command: PLAIN, isProse: true, key: ticket?.key };
  const titled = ticket ? [sure(...ticketRequests(ticket, false), words)] : [];
  // `PR #7`, a request's browser tab and a line of `git log` may look like a ticket's title.
  const isPullRequest = number && (!number.isInSentence || `${number.number}` === ticket?.key);
  const isOtherText = isPullRequest || (ticket?.isKeyLast && isFromGit(line));
  // The commands, names and requests in a title are only words.
  if (ticket?.title.trim() && !isOtherText) return [titled];

  const isSurelyLink = link && ('kind' in link || link.hasScheme || forgeAt(link.host) !== undefined);
  const saying = SAYINGS.find(([pattern]) => pattern.test(bare));
  return [
    readBranchVerb(bare),
    readPastedSteps(text),
    saying ? readText(bare.replace(...saying), depth + 1) : [],
    link || isFromGit(line) ? [] : numbered,
    ...readLine(line).map((each) => readTerminalLine(each, line, depth)),
    link ? [{ requests: [linkRequest(link)], isSure: isSurelyLink === true }] : [],
    numbered,
    titled,
  ];
}

/** The text as git's arguments, or as a sentence that only looks like them: "Add --force to push". */
function readTyped(text: string): Reading[] {
  const [parsed, bare] = [parse(text), clean(text).trim()];
  const words = bare.split(/\s+/);
  const operands = words.filter((word) => !OPTION.test(word)).length;
  const isSpeltOut = STARTS_AS_COMMAND.test(bare);
  const isSentence =
    !isSpeltOut && !words.includes('--') && (operands >= LEAST_TITLE_WORDS || operands === words.length);
  if (parsed.kind === 'command') {
    const own = readCommand(parsed, isSpeltOut);
    return isSentence && operands < words.length ? [...exactly(own), sure(...readWords(bare, PLAIN))] : own;
  }
  const asWords = readWords(bare, PLAIN).filter(({ kind }) => kind !== 'warning');
  if (isSentence) {
    const warning: Request[] = SHELL_SYNTAX.test(bare) ? [{ ...parsed, kind: 'warning' }] : [];
    return [sure(...warning, ...asWords)];
  }
  const isWanted = ({ kind }: Request): boolean => operands > (kind === 'search' ? 1 : LEAST_TITLE_WORDS);
  return [sure(parsed, ...asWords.filter(isWanted))];
}

function readText(text: string, depth: number): Reading[] {
  const line = plainCharacters(text).trim();
  const link = findLink(line);
  if (link && /^<?https?:\S+$/i.test(line)) return [sure(linkRequest(link))];
  const [typed, pasted] = [readTyped(text), readPasted(text, line, depth)];
  const isListed = ({ isSure, requests }: Reading): boolean => isSure && requests.some(({ as }) => as !== 'subject');
  const surest = pasted.findIndex((readings) => readings.some(isListed));
  if (surest < 0) return [...typed, ...pasted.flat()];
  // Only the surest reading offers Fetch and Create. The text may be a commit's subject all the same.
  const others = pasted.flatMap((readings, at) => (at > surest ? exactly(readings) : readings));
  const isSearched = pasted[surest]!.some(({ requests }) => requests.some(({ kind }) => kind === 'search'));
  return [...exactly(typed), ...others, ...(isSearched ? [] : [sure({ kind: 'search', text: line, command: PLAIN })])];
}

/** The text as one name, before it is unquoted or read as options: `-x`, `it's`, `a;b` and `my notes.txt` are all names. */
function readLiteral(text: string): Request[] {
  const names = [...new Set([text, text.trim()])].filter((name) => name && !name.includes('://'));
  // `* docs`, from `git branch`, is also two pathspecs, of which the first would restore every file.
  const starred = /^\s*\* +(\S+)\s*$/.exec(text)?.slice(1) ?? [];
  return [...names, ...starred].flatMap((name) => [
    place(name, 'exact'),
    ...(names.includes(name) ? asOnePath(name, PLAIN) : []),
  ]);
}

function readStashes(text: string): Request[] {
  if (!text) return [{ kind: 'stashesHere' }];
  const [isAsked, position, words = ''] = STASHES.exec(text) ?? [];
  return isAsked ? [{ kind: 'stashes', words, position: position ? Number(position) : undefined }] : [];
}

/** Every way to read `text`, likeliest first. It never throws. */
export function read(text: string): Reading[] {
  if (text.length > MAX_TEXT_LENGTH) return [sure(refuse({ kind: 'tooLong', limit: MAX_TEXT_LENGTH }))];
  const [first = sure(), ...rest] = readText(withoutSecrets(text), 0);
  return [{ ...first, requests: [...readLiteral(text), ...readStashes(text.trim()), ...first.requests] }, ...rest];
}

/** The name that the box would offer for a new branch, without the prefix. */
export function readNewName(text: string): string | undefined {
  return read(text)
    .flatMap(({ requests }) => requests)
    .find((request) => request.kind === 'newName')?.text;
}
