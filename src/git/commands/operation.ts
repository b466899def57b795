// The merge, rebase or the like that is under way.
import { access, readFile } from 'node:fs/promises';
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
  /** The commits behind "ours", where that is not HEAD, and "theirs". */
  readonly onto?: string;
  readonly incoming?: string;
}

/** The messages that `merge --squash` and `cherry-pick -n` prepare. Any switch deletes them. */
export const MESSAGE_FILES = ['SQUASH_MSG', 'MERGE_MSG'];
/** What says that an operation is under way, and is a file however refs are stored. */
export const STATE_FILES = [
  ...['rebase-merge', 'rebase-apply', 'sequencer', 'MERGE_HEAD', 'MERGE_MODE', ...MESSAGE_FILES],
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
/** All of it, where refs are files. */
export const OPERATION_FILES = [...STATE_FILES, ...STATE_REFS, ...STATE_NAMESPACES];

/** Object ids by ref. */
export type OperationRefs = Readonly<Record<string, string>>;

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

export async function readOperationRefs(git: Git): Promise<OperationRefs> {
  const { lines } = await git.run(['for-each-ref', '--format=%(refname) %(objectname)', ...STATE_NAMESPACES]);
  const listed = lines.map((line) => line.split(' ') as [string, string]);
  return { ...Object.fromEntries(listed), ...(await readPseudoRefs(git, [...STATE_REFS, 'ORIG_HEAD'])) };
}

export async function writeOperationRefs(git: Git, wanted: OperationRefs): Promise<void> {
  const surplus = Object.keys(await readOperationRefs(git)).filter((ref) => !(ref in wanted) && ref !== 'ORIG_HEAD');
  const present = await readSizes(git, Object.values(wanted));
  const commands = [
    ...surplus.map((ref) => `delete ${ref}\n`),
    ...Object.entries(wanted).flatMap(([ref, oid]) => (present.has(oid) ? [`update ${ref} ${oid}\n`] : [])),
  ];
  if (commands.length) await git.run(['update-ref', '--no-deref', '--stdin'], { input: commands.join('') });
}

/** The stash commit of edits that `--autostash` set aside. Aborting applies it. */
export async function readAutostash(git: Git): Promise<string | undefined> {
  const ofRebase = await Promise.all(
    ['rebase-merge', 'rebase-apply'].map((name) => readFirstLine(git, `${name}/autostash`)),
  );
  return ofRebase.find(Boolean) ?? (await readPseudoRefs(git, ['MERGE_AUTOSTASH'])).MERGE_AUTOSTASH;
}

/** Without `asksGit` it starts no process, and misses a cherry-pick or revert of a single commit. */
export async function readOperation(git: Git, asksGit = true): Promise<Operation | undefined> {
  const firstLine = (name: string): Promise<string | undefined> => readFirstLine(git, name);
  const files = ['rebase-apply/applying', 'MERGE_HEAD', 'sequencer/todo', 'sequencer/head', 'BISECT_LOG'];
  const [refs, interactive, applying, [mailbox, merge, todo, sequenceStart, bisect]] = await Promise.all([
    readPseudoRefs(git, asksGit ? ['CHERRY_PICK_HEAD', 'REVERT_HEAD'] : []),
    exists(join(git.gitDir, 'rebase-merge')),
    exists(join(git.gitDir, 'rebase-apply')),
    Promise.all(files.map(firstLine)),
  ]);
  const { CHERRY_PICK_HEAD: pick, REVERT_HEAD: revert } = refs;
  // Without `next` it is only what a crash has left.
  if (mailbox !== undefined && (await firstLine('rebase-apply/next')))
    return { kind: 'am', origin: (await readPseudoRefs(git, ['ORIG_HEAD'])).ORIG_HEAD };
  if (interactive || applying) {
    const folder = interactive ? 'rebase-merge' : 'rebase-apply';
    const [name, origin, onto] = await Promise.all(
      ['head-name', 'orig-head', 'onto'].map((file) => firstLine(`${folder}/${file}`)),
    );
    return { kind: 'rebase', branch: /^refs\/heads\/(.+)/.exec(name ?? '')?.[1], origin, onto, incoming: origin };
  }
  if (merge !== undefined) return { kind: 'merge', incoming: merge };
  if (revert !== undefined || todo?.startsWith('revert'))
    return { kind: 'revert', origin: sequenceStart, incoming: revert };
  if (pick !== undefined || todo !== undefined) return { kind: 'cherry-pick', origin: sequenceStart, incoming: pick };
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

/** For all but a rebase. With nothing staged, these refuse to overwrite an edit. */
export async function abortOperation(git: Git, kind: Exclude<OperationKind, 'rebase'>): Promise<void> {
  const args = kind === 'bisect' ? ['bisect', 'reset', 'HEAD'] : [kind, '--abort'];
  await git.run(args, { startsPrograms: true }).catch(async (error) => {
    // Another program's commit may have ended it a moment ago.
    if ((await readOperation(git))?.kind === kind) throw error;
  });
}

/** Forgets a rebase and leaves HEAD and the files alone, where `--abort` would wipe every edit. An autostash joins the stashes. */
export async function quitRebase(git: Git): Promise<void> {
  const isAm = (await readFirstLine(git, 'rebase-apply/applying')) !== undefined;
  await git.run([isAm ? 'am' : 'rebase', '--quit']);
  await git.run(['update-ref', '-d', 'REBASE_HEAD']);
}

/** Forgets the merge or pick that a rebase had stopped in. */
export async function quitPick(git: Git): Promise<void> {
  await git.run(['cherry-pick', '--quit']);
}
