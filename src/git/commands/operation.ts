// The merge, rebase or the like that is under way.
import { access, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Catalog, Head } from '../../resolve/catalog';
import type { Git } from '../git';
import { nameCommit } from './commits';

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

/** Everything in the git directory that says an operation is under way. */
export const OPERATION_FILES = [
  ...['rebase-merge', 'rebase-apply', 'REBASE_HEAD', 'sequencer', 'CHERRY_PICK_HEAD', 'REVERT_HEAD'],
  ...['MERGE_HEAD', 'MERGE_MODE', 'MERGE_MSG', 'MERGE_AUTOSTASH', 'refs/bisect', 'refs/rewritten'],
  ...['START', 'LOG', 'TERMS', 'NAMES', 'EXPECTED_REV', 'ANCESTORS_OK', 'FIRST_PARENT', 'HEAD'].map(
    (name) => `BISECT_${name}`,
  ),
];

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

/** The stash commit of edits that `--autostash` set aside. No ref holds it, and aborting applies it. */
export async function readAutostash(git: Git): Promise<string | undefined> {
  const names = ['MERGE_AUTOSTASH', 'rebase-merge/autostash', 'rebase-apply/autostash'];
  return (await Promise.all(names.map((name) => readFirstLine(git, name)))).find(Boolean);
}

export async function readOperation(git: Git): Promise<Operation | undefined> {
  const firstLine = (name: string): Promise<string | undefined> => readFirstLine(git, name);
  const [interactive, applying, mailbox, merge, pick, revert, todo, sequenceStart, bisect] = await Promise.all([
    exists(join(git.gitDir, 'rebase-merge')),
    exists(join(git.gitDir, 'rebase-apply')),
    ...[
      'rebase-apply/applying',
      'MERGE_HEAD',
      'CHERRY_PICK_HEAD',
      'REVERT_HEAD',
      'sequencer/todo',
      'sequencer/head',
      'BISECT_LOG',
    ].map(firstLine),
  ]);
  if (mailbox !== undefined) return { kind: 'am', origin: await firstLine('ORIG_HEAD') };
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

export async function abortOperation(git: Git, kind: OperationKind): Promise<void> {
  await git.run(kind === 'bisect' ? ['bisect', 'reset', 'HEAD'] : [kind, '--abort'], { startsPrograms: true });
}
