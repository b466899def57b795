// The merge, rebase or the like that is under way.
import { access, cp, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Catalog, Head } from '../../resolve/catalog';
import type { Git } from '../git';
import { nameCommit } from './commits';
import { readSizes } from './objects';

export type OperationKind = 'rebase' | 'am' | 'merge' | 'cherry-pick' | 'revert' | 'bisect';

export interface Operation {
  readonly kind: OperationKind;
  /** The branch being rebased. */
  readonly branch?: string;
  /** The commit that aborting goes back to, where that is not HEAD. */
  readonly origin?: string;
  /** Where the operation last left HEAD. Once the user has moved it from there, git's abort leaves it alone. */
  readonly lastHead?: string;
  /** The commits behind "ours", where that is not HEAD, and "theirs". */
  readonly onto?: string;
  readonly incoming?: string;
}

/** The messages that `merge --squash` and `cherry-pick -n` prepare. Any switch deletes them. */
export const MESSAGE_FILES = ['SQUASH_MSG', 'MERGE_MSG'];
/** What says that an operation is under way, and is a file however refs are stored. */
const STATE_FILES = [
  ...['rebase-merge', 'rebase-apply', 'sequencer', 'MERGE_HEAD', 'MERGE_MODE', 'MERGE_RR', ...MESSAGE_FILES],
  ...['START', 'LOG', 'TERMS', 'NAMES', 'ANCESTORS_OK', 'FIRST_PARENT'].map((name) => `BISECT_${name}`),
];
const STATE_REFS = [
  'REBASE_HEAD',
  'CHERRY_PICK_HEAD',
  'REVERT_HEAD',
  'MERGE_AUTOSTASH',
  'BISECT_HEAD',
  'BISECT_EXPECTED_REV',
];
const STATE_NAMESPACES = ['refs/bisect', 'refs/rewritten'];
/** Every file that shows an operation, where refs are stored as files. */
export const OPERATION_FILES = [...STATE_FILES, ...STATE_REFS, ...STATE_NAMESPACES];

/** Object ids by ref. */
export type OperationRefs = Readonly<Record<string, string>>;

/** All that git keeps of an operation, or only of a prepared commit `message`. */
export interface OperationState {
  readonly kind: OperationKind | 'message';
  /** The folder that has its files. */
  readonly source: string;
  /** Format 1 has these among the files. */
  readonly refs?: OperationRefs;
}

export function exists(path: string): Promise<boolean> {
  return access(path).then(
    () => true,
    () => false,
  );
}

function readFirstLine(git: Git, name: string): Promise<string | undefined> {
  return readFile(join(git.gitDir, name), 'utf8').then(
    (text) => text.split('\n')[0],
    () => undefined,
  );
}

/** Those of the refs that exist. A branch or tag of the same name does not count. */
async function readPseudoRefs(git: Git, names: readonly string[]): Promise<OperationRefs> {
  if (!names.length) return {};
  const { lines } = await git.run(['cat-file', '--batch-check=%(objectname)'], { input: `${names.join('\n')}\n` });
  const found = names.map((name, at) => [name, lines[at] ?? ''] as const).filter(([, oid]) => /^[0-9a-f]+$/.test(oid));
  if (!found.length) return {};
  const args = [
    '-c',
    'core.warnAmbiguousRefs=false',
    'rev-parse',
    '--symbolic-full-name',
    ...found.map(([name]) => name),
    '--',
  ];
  const fullNames = (await git.run(args, { expect: 'any' })).lines;
  return Object.fromEntries(found.filter(([name]) => fullNames.includes(name)));
}

async function readOperationRefs(git: Git): Promise<OperationRefs> {
  const { lines } = await git.run(['for-each-ref', '--format=%(refname) %(objectname)', ...STATE_NAMESPACES]);
  const listed = lines.map((line) => line.split(' ') as [string, string]);
  return { ...Object.fromEntries(listed), ...(await readPseudoRefs(git, [...STATE_REFS, 'ORIG_HEAD'])) };
}

async function writeOperationRefs(git: Git, wanted: OperationRefs): Promise<void> {
  const surplus = Object.keys(await readOperationRefs(git)).filter((ref) => !(ref in wanted) && ref !== 'ORIG_HEAD');
  const present = await readSizes(git, Object.values(wanted));
  const commands = [
    ...surplus.map((ref) => `delete ${ref}\n`),
    ...Object.entries(wanted).flatMap(([ref, oid]) => (present.has(oid) ? [`update ${ref} ${oid}\n`] : [])),
  ];
  if (commands.length) await git.run(['update-ref', '--no-deref', '--stdin'], { input: commands.join('') });
}

function filesOf({ kind, refs }: OperationState): readonly string[] {
  return kind === 'message' ? MESSAGE_FILES : refs ? STATE_FILES : OPERATION_FILES;
}

export async function readOperationState(git: Git, kind: OperationState['kind']): Promise<OperationState> {
  return { kind, source: git.gitDir, refs: kind === 'message' ? undefined : await readOperationRefs(git) };
}

export async function hasPreparedMessage(git: Git): Promise<boolean> {
  return (await Promise.all(MESSAGE_FILES.map((name) => exists(join(git.gitDir, name))))).includes(true);
}

export async function copyOperationFiles(state: OperationState, to: string): Promise<void> {
  for (const name of filesOf(state))
    if (await exists(join(state.source, name))) await cp(join(state.source, name), join(to, name), { recursive: true });
}

/** Leaves HEAD and the files alone, where git's `--abort` would force them, inside submodules too. */
export async function forgetOperation(git: Git, state: OperationState): Promise<void> {
  if (state.refs) await writeOperationRefs(git, {});
  for (const name of filesOf(state)) await rm(join(git.gitDir, name), { recursive: true, force: true, maxRetries: 3 });
}

export async function resumeOperation(git: Git, state: OperationState): Promise<void> {
  await copyOperationFiles(state, git.gitDir);
  if (state.refs) await writeOperationRefs(git, state.refs);
}

/** The stash commit of edits that `--autostash` set aside. Aborting applies it. */
export async function readAutostash(git: Git): Promise<string | undefined> {
  const ofRebase = await Promise.all(
    ['rebase-merge', 'rebase-apply'].map((name) => readFirstLine(git, `${name}/autostash`)),
  );
  return ofRebase.find(Boolean) ?? (await readPseudoRefs(git, ['MERGE_AUTOSTASH'])).MERGE_AUTOSTASH;
}

export async function readOperation(git: Git): Promise<Operation | undefined> {
  const firstLine = (name: string): Promise<string | undefined> => readFirstLine(git, name);
  const files = ['rebase-apply/applying', 'MERGE_HEAD', 'sequencer/todo', 'sequencer/head', 'BISECT_LOG'];
  const [refs, interactive, applying, [mailbox, merge, todo, sequenceStart, bisect]] = await Promise.all([
    readPseudoRefs(git, ['CHERRY_PICK_HEAD', 'REVERT_HEAD']),
    exists(join(git.gitDir, 'rebase-merge')),
    exists(join(git.gitDir, 'rebase-apply')),
    Promise.all(files.map(firstLine)),
  ]);
  const { CHERRY_PICK_HEAD: pick, REVERT_HEAD: revert } = refs;
  // A `rebase-apply` folder without `next` is only the remains of a crash.
  if (mailbox !== undefined && (await firstLine('rebase-apply/next'))) {
    const origin = (await readPseudoRefs(git, ['ORIG_HEAD'])).ORIG_HEAD;
    return { kind: 'am', origin, lastHead: await firstLine('rebase-apply/abort-safety') };
  }
  if (interactive || applying) {
    const folder = interactive ? 'rebase-merge' : 'rebase-apply';
    const [name, origin, onto] = await Promise.all(
      ['head-name', 'orig-head', 'onto'].map((file) => firstLine(`${folder}/${file}`)),
    );
    return { kind: 'rebase', branch: /^refs\/heads\/(.+)/.exec(name ?? '')?.[1], origin, onto, incoming: origin };
  }
  if (merge !== undefined) return { kind: 'merge', incoming: merge };
  const sequence = { origin: sequenceStart, leftAt: sequenceStart && (await firstLine('sequencer/abort-safety')) };
  if (revert !== undefined || todo?.startsWith('revert')) return { kind: 'revert', ...sequence, incoming: revert };
  if (pick !== undefined || todo !== undefined) return { kind: 'cherry-pick', ...sequence, incoming: pick };
  return bisect === undefined ? undefined : { kind: 'bisect' };
}

/** In a rebase "ours" is the branch being rebased onto, and "theirs" is the user's own. */
export async function readSides(git: Git, head: Head, operation: Operation | undefined): Promise<Catalog['sides']> {
  const { kind, branch, onto, incoming } = operation ?? {};
  const ours = onto ? await nameCommit(git, onto) : (head.branch ?? head.oid?.slice(0, 7));
  if (incoming === undefined) return { ours };
  if (kind === 'revert') return { ours, theirs: `${incoming.slice(0, 7)}^` };
  return { ours, theirs: branch ?? (await nameCommit(git, incoming)) };
}
