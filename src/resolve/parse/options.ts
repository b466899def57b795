// The options of `git checkout`, `git switch` and `git restore`. None is passed on to git as typed.
import type { Problem } from '../problem';
import type { Options, Verb } from '../command';

interface Spec {
  readonly long?: string;
  readonly short?: string;
  /** Undefined for options that change nothing here. */
  readonly key?: keyof Options;
  readonly value?: 'required' | 'optional';
  readonly allowed?: readonly string[];
  readonly verb?: Verb;
}

const SPECS: readonly Spec[] = [
  { long: 'create', short: 'bc', key: 'create', value: 'required' },
  { long: 'force-create', short: 'BC', key: 'forceCreate', value: 'required' },
  { long: 'orphan', key: 'orphan', value: 'required' },
  { long: 'track', short: 't', key: 'track', value: 'optional', allowed: ['direct', 'inherit'] },
  { long: 'guess', key: 'guess' },
  { long: 'detach', short: 'd', key: 'detach' },
  { long: 'force', short: 'f', key: 'force' },
  { long: 'discard-changes', key: 'force', verb: 'switch' },
  { long: 'merge', short: 'm', key: 'merge' },
  { long: 'conflict', key: 'conflictStyle', value: 'required', allowed: ['merge', 'diff3', 'zdiff3'] },
  { long: 'ours', short: '2', key: 'ours' },
  { long: 'theirs', short: '3', key: 'theirs' },
  { long: 'patch', short: 'p', key: 'patch' },
  { long: 'overlay', key: 'overlay' },
  { long: 'ignore-other-worktrees', key: 'ignoreOtherWorktrees' },
  { long: 'recurse-submodules', key: 'submodules' },
  { short: 'l', key: 'reflog' },
  { long: 'source', short: 's', key: 'source', value: 'required', verb: 'restore' },
  { long: 'staged', short: 'S', key: 'staged', verb: 'restore' },
  { long: 'worktree', short: 'W', key: 'worktree', verb: 'restore' },
  { long: 'ignore-unmerged', key: 'force', verb: 'restore' },
  { long: 'quiet', short: 'q' },
  { long: 'progress' },
  { long: 'overwrite-ignore' },
];

const BRANCH_ONLY = ['create', 'forceCreate', 'orphan', 'track', 'detach', 'reflog'] as const;
const FILES_ONLY = ['ours', 'theirs', 'patch', 'overlay'] as const;
const CONTRADICTIONS: readonly (readonly [keyof Options, readonly (keyof Options)[]])[] = [
  ['create', ['forceCreate', 'orphan', 'detach']],
  ['forceCreate', ['orphan', 'detach']],
  ['orphan', ['detach', 'track']],
  ['detach', ['track']],
  ['force', ['merge', 'conflictStyle', 'patch']],
  ['ours', ['theirs', 'merge', 'conflictStyle']],
  ['theirs', ['merge', 'conflictStyle']],
  ['patch', ['merge', 'conflictStyle', 'overlay']],
  ...BRANCH_ONLY.map((key) => [key, FILES_ONLY] as const),
];

interface Arguments {
  readonly options: Options;
  readonly words: string[];
  readonly paths?: string[];
}

/** One option as it was typed. */
interface Use {
  readonly spec: Spec;
  readonly spelling: string;
  readonly negated: boolean;
  readonly value?: string;
}

/** Git accepts any unambiguous start of a long option. */
function readLong(word: string, specs: readonly Spec[]): Use[] | Problem {
  const [, spelling = '', no, name = '', value] = /^(--(no-)?([^=]*))(?:=(.*))?$/s.exec(word) ?? [];
  const exact = specs.filter((spec) => spec.long === name);
  const [spec, rival] = exact.length ? exact : specs.filter((each) => name && each.long?.startsWith(name));
  if (!spec || rival) return { kind: 'unknownOption', option: spelling };
  if (value !== undefined && (no || !spec.value)) return { kind: 'badValue', option: spelling, value };
  return [{ spec, spelling, negated: no !== undefined, value }];
}

function readShort(word: string, specs: readonly Spec[]): Use[] | Problem {
  const uses: Use[] = [];
  for (let at = 1; at < word.length; at++) {
    const spec = specs.find((each) => each.short?.includes(word[at]!));
    if (!spec) return { kind: 'unknownOption', option: word };
    const value = (spec.value && word.slice(at + 1)) || undefined;
    uses.push({ spec, spelling: `-${word[at]}`, negated: false, value });
    if (spec.value) break;
  }
  return uses;
}

/** Separates options from words and paths. No option leaves this file as text. */
export function readArguments(verb: Verb, typed: readonly string[]): Arguments | Problem {
  const specs = SPECS.filter((spec) => !spec.verb || spec.verb === verb);
  const values: Partial<Record<keyof Options, string | boolean>> = {};
  const spellings = new Map<keyof Options, string>();
  const words: string[] = [];
  let paths: string[] | undefined;

  for (let at = 0; at < typed.length && !paths; at++) {
    const word = typed[at]!;
    if (word === '--') {
      paths = typed.slice(at + 1);
    } else if (word === '-' || !word.startsWith('-')) {
      words.push(word);
    } else {
      const uses = word.startsWith('--') ? readLong(word, specs) : readShort(word, specs);
      if (!Array.isArray(uses)) return uses;
      for (const { spec, spelling, negated, value: attached } of uses) {
        const needsValue = spec.value === 'required' && !negated;
        const value = attached ?? (needsValue ? typed[++at] : spec.allowed?.[0]);
        if (needsValue && value === undefined) return { kind: 'missingValue', option: spelling };
        if (value !== undefined && spec.allowed?.includes(value) === false) {
          return { kind: 'badValue', option: spelling, value };
        }
        if (!spec.key) continue;
        values[spec.key] = negated ? (spec.value === 'required' ? undefined : false) : (value ?? true);
        if (!negated || spec.key === 'track') spellings.set(spec.key, spelling);
        else spellings.delete(spec.key);
      }
    }
  }
  if (values.worktree === false && !values.staged)
    return { kind: 'contradiction', options: ['git restore', '--no-worktree'] };
  // `git switch` has no paths: its `--` only ends the options.
  const operands = verb === 'switch' ? { words: [...words, ...(paths ?? [])] } : { words, paths };
  return findMisfit(verb, spellings, operands) ?? { options: values as Options, ...operands };
}

function findMisfit(
  verb: Verb,
  spellings: ReadonlyMap<keyof Options, string>,
  { words, paths }: Omit<Arguments, 'options'>,
): Problem | undefined {
  const firstOf = (keys: readonly (keyof Options)[]): string | undefined =>
    keys.map((key) => spellings.get(key)).find(Boolean);
  for (const [key, rivals] of CONTRADICTIONS) {
    const [one, other] = [spellings.get(key), firstOf(rivals)];
    if (one && other) return { kind: 'contradiction', options: [one, other] };
  }
  const foreign = firstOf({ checkout: [], switch: FILES_ONLY, restore: BRANCH_ONLY }[verb]);
  if (foreign) return { kind: 'contradiction', options: [`git ${verb}`, foreign] };
  if (words.length > 1 && (verb === 'switch' || (verb === 'checkout' && paths))) {
    return { kind: 'extraWord', word: words[1]! };
  }
  const branchOption = firstOf(BRANCH_ONLY);
  if (branchOption && (words.length > 1 || paths?.length)) return { kind: 'takesNoPaths', option: branchOption };
  return undefined;
}
