// Reads text once, into every request that it could be. It knows no repository, and no later step reads text.
import { type Command, plainCommand } from '../command';
import { MAX_TEXT_LENGTH, parse } from '../parse/parse';
import { clean, plainCharacters } from '../parse/words';
import { forgeAt } from '../paste/forges';
import { type RequestCheckout, readInstructions } from '../paste/instructions';
import { type LineReading, decorationsIn, isFromGit, plainHyphens, readLine } from '../paste/lines';
import { type Link, findLink } from '../paste/links';
import { type RequestNumber, readRequestNumber } from '../paste/requestNumbers';
import { withoutSecrets } from '../paste/secrets';
import { type Ticket, isTicketKey, readTicketLink, readTicketTitle, tidyTitle } from '../paste/tickets';
import type { Problem } from '../problem';
import { type Reading, type Request, sure } from '../request';
import { asOnePath, readCommand, readWords } from './readCommand';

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

const PLAIN = plainCommand();
const place = (name: string, as: 'exact' | 'spelling'): Request => ({ kind: 'place', name, command: PLAIN, as });
const refuse = (problem: Problem): Request => ({ kind: 'problem', problem });

/** Only what the readings name exactly. */
function exactly(readings: readonly Reading[], weight: Reading['weight'], yields?: boolean): Reading[] {
  return readings.map((reading) => ({
    requests: reading.requests.filter(({ kind }) => !['search', 'fetch', 'newName', 'problem'].includes(kind)),
    weight: reading.weight === 'mention' ? 'mention' : weight,
    yields,
  }));
}

/** A title asks for a new branch, while a link may be to somebody else's work. */
function ticketRequests({ key, title }: Ticket, isLink: boolean): Request[] {
  const offers: Request[] = [
    { kind: 'newName', text: `${key} ${tidyTitle(title)}`, command: PLAIN },
    { kind: 'fetch', name: key },
  ];
  // `SHOP-9` in a name is that ticket, but `9` may be there by chance.
  const as = isLink && isTicketKey(key) ? 'exact' : 'words';
  return [{ kind: 'key', key, as }, ...(isLink ? offers.toReversed() : offers)];
}

function linkRequest(link: Link | Problem): Request {
  if ('kind' in link) return refuse(link);
  const ticket = readTicketLink(link);
  return { kind: 'link', link, otherwise: ticket ? ticketRequests(ticket, true) : [] };
}

/** What `gh pr checkout` is given: a number, a link, a branch or `owner:branch`. */
function requestNamed({ subject, isGitLab, repository, landing, options }: RequestCheckout): Request {
  const number = readRequestNumber(subject.replace(/^(?=\d+$)/, isGitLab ? '!' : '#'));
  if (number) return { kind: 'pullRequest', number: { ...number, owner: repository ?? number.owner } };
  const link = findLink(subject);
  const [, owner = repository, branch = ''] = /^(?:([^:]+):)?(.*)$/s.exec(subject) ?? [];
  return link ? linkRequest(link) : { kind: 'requestBranch', owner, branch, landing, options };
}

/** Issues are numbered with a `#` too. */
function readNumber(number: RequestNumber): Reading {
  const issue: Request = { kind: 'key', key: `${number.number}`, as: 'words' };
  return { requests: [{ kind: 'pullRequest', number }, issue], weight: number.isInSentence ? 'mention' : 'sure' };
}

function readPastedSteps(text: string): Reading[] {
  const instructions = readInstructions(text);
  if (!instructions) return [];
  const { checkout: step, isInSentence } = instructions;
  const checkout =
    step.kind === 'command'
      ? readCommand(step, true)
      : [sure(step.kind === 'problem' ? refuse(step.problem) : requestNamed(step))];
  return [{ requests: [{ kind: 'pasted', instructions, checkout }], weight: isInSentence ? 'mention' : 'sure' }];
}

function readTerminalLine({ kind, value, weight }: LineReading, line: string, depth: number): Reading[] {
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
  const beside = decorationsIn(line).map((name) => place(name, 'spelling'));
  const readings = own.map((reading) => ({ ...reading, requests: [...beside, ...reading.requests] }));
  if (weight === 'sure' || (kind === 'text' && weight === 'possible' && isTicketKey(value))) return readings;
  // `A docs` may as well be a search, and that overwrites nothing.
  return exactly(readings, weight, kind === 'path' || !line.includes(' '));
}

/** The text as something that was copied from elsewhere, likeliest first. */
function readPasted(text: string, line: string, ticket: Ticket | undefined, depth: number): Reading[][] {
  const [bare, link] = [clean(text).trim(), findLink(line)];
  const number = readRequestNumber(bare.replace(/^git (?:checkout|switch) /, ''));
  const numbered = number ? [readNumber(number)] : [];
  // `SHOP-9: Rename "cart"` is about SHOP-9, not about the branch `cart`.
  const lines = ticket?.title.trim() && !isFromGit(line) ? [] : readLine(line);
  const isSurelyLink = link && !ticket && ('kind' in link || link.hasScheme || forgeAt(link.host));
  const saying = SAYINGS.find(([pattern]) => pattern.test(bare));
  return [
    readPastedSteps(text),
    saying ? readText(bare.replace(...saying), depth + 1) : [],
    link || isFromGit(line) ? [] : numbered,
    ...lines.map((each) => readTerminalLine(each, line, depth)),
    link ? [{ requests: [linkRequest(link)], weight: isSurelyLink ? 'sure' : 'possible' }] : [],
    numbered,
    ticket ? [sure(...ticketRequests(ticket, false))] : [],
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
    return isSentence && operands < words.length ? [...exactly(own, 'possible'), sure(...readWords(bare, PLAIN))] : own;
  }
  const asWords = readWords(bare, PLAIN).filter(({ kind }) => kind !== 'problem');
  if (isSentence) {
    const warning: Request[] = SHELL_SYNTAX.test(bare) ? [{ ...parsed, as: 'offer' }] : [];
    return [sure(...warning, ...asWords)];
  }
  const isWanted = ({ kind }: Request): boolean => operands > (kind === 'search' ? 1 : LEAST_TITLE_WORDS);
  return [sure(parsed, ...asWords.filter(isWanted))];
}

function readText(text: string, depth: number): Reading[] {
  const line = plainCharacters(text).trim();
  const link = findLink(line);
  if (link && /^<?https?:\S+$/i.test(line)) return [sure(linkRequest(link))];
  // `SHOP-9 -- a.ts` and `-b fix #9` are commands.
  const isCommand = /^(?:\S*[^\s:\]] +)?--?(?:[a-z]|(?<=--)(?: |$))|^git /i.test(line);
  const ticket = isCommand ? undefined : readTicketTitle(plainHyphens(line));
  const [typed, pasted] = [readTyped(text), readPasted(text, line, ticket, depth)];
  const surest = pasted.findIndex((readings) => readings.some(({ weight }) => weight === 'sure'));
  if (surest < 0) return [...typed, ...pasted.flat()];
  // Only the surest reading offers Fetch and Create. The words are searched too: `SHOP-9 Save cart` finds `save-cart`.
  const search: Request = ticket
    ? { kind: 'search', text: ticket.title, command: PLAIN, form: 'words', key: ticket.key }
    : { kind: 'search', text: line, command: PLAIN, form: 'word' };
  const others = pasted.flatMap((readings, at) => (at > surest ? exactly(readings, 'possible') : readings));
  return [...exactly(typed, 'possible'), ...others, sure(search)];
}

/** The text as one name, before it is unquoted or read as options: `-x`, `it's`, `a;b` and `my notes.txt` are all names. */
function readLiteral(text: string): Request[] {
  const parsed = parse(text);
  const word = parsed.kind === 'command' && parsed.words.length === 1 ? parsed.words[0] : undefined;
  const names = [...new Set([text, text.trim()])].filter((name) => name && name !== word && !name.includes('://'));
  // `* docs`, from `git branch`, is also two pathspecs, of which the first would restore every file.
  const starred = /^\s*\* +(\S+)\s*$/.exec(text)?.slice(1) ?? [];
  return [...names, ...starred].flatMap((name) => [
    place(name, 'exact'),
    ...(names.includes(name) ? asOnePath(name, PLAIN) : []),
  ]);
}

/** Every way to read `text`, likeliest first. It never throws. */
export function read(text: string): Reading[] {
  if (text.length > MAX_TEXT_LENGTH) return [sure(refuse({ kind: 'tooLong', limit: MAX_TEXT_LENGTH }))];
  const [first = sure(), ...rest] = readText(withoutSecrets(text), 0);
  return [{ ...first, requests: [...readLiteral(text), ...first.requests] }, ...rest];
}
