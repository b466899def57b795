// The first step of a switch: what changes, and what is in the way. At first git is left to find that out, unless it
// would lose something or would not be the one to decide.
import type { GitConfig } from '../../git/commands/config';
import { type Changes, diffTrees } from '../../git/commands/diff';
import { hasCheckoutHook } from '../../git/commands/hooks';
import { readOperation } from '../../git/commands/operation';
import { filterOutside, readCheckedOut } from '../../git/commands/sparse';
import { filterFiltered, readEditedPaths, strippingFilters } from '../../git/commands/status';
import { commitOf } from '../backup/format';
import { checkOperation } from '../checks/abort';
import type { SwitchDiff } from '../edits/mergeEdits';
import type { Session } from '../session';
import { Disk } from '../workTree/disk';
import { gitMayLoseWork } from '../workTree/gitWouldLose';
import { type InTheWay, type Incoming, findInTheWay } from '../workTree/inTheWay';
import type { PathWrite } from '../workTree/pathWrite';
import { findHiddenBytes } from '../workTree/sameContent';
import { emptySnapshot } from '../workTree/snapshot';
import { findDownloads } from './download';
import type { Route } from './route';

export interface Checked {
  readonly route: Route;
  readonly diff: SwitchDiff & Incoming;
  /** Nothing, while git has yet to try. */
  readonly inTheWay: InTheWay;
  readonly config: GitConfig;
  readonly mustDownload: boolean;
  readonly hasHook: boolean;
  /** Only the name of the current branch changes, so we point HEAD there, where `git switch` may refuse. */
  readonly staysInPlace?: boolean;
}

async function findHidden(session: Session, changes: Changes): Promise<string[]> {
  const { git } = session;
  const config = await session.readConfig();
  const filters = strippingFilters(config);
  if (!filters.length) return [];
  const paths = [...changes].flatMap(([path, { from }]) => (from ? [path] : []));
  const outside = config.isSparse
    ? await filterOutside(git, await filterFiltered(git, await readCheckedOut(git), filters))
    : [];
  return findHiddenBytes(git, [...new Set([...paths, ...outside])], new Disk(git.root), config);
}

/** What Undo writes after the switch, and the other paths that the action had written. */
function writesOfUndo({ undo }: Route): PathWrite[] {
  const others = [...(undo?.left.paths ?? [])].map((path): PathWrite => ({ path, index: [], file: { kind: 'keep' } }));
  return [...new Map([...others, ...(undo?.work.writes ?? [])].map((write) => [write.path, write])).values()];
}

/** `alsoClear` names more edits that are to go. */
export function lookAtFiles(session: Session, diff: Checked['diff'], alsoClear: readonly string[]): Promise<InTheWay> {
  const key = ['inTheWay', diff.from, diff.to, diff.hidden, alsoClear];
  return session.reuse(key, () => findInTheWay(session.git, diff, alsoClear));
}

async function mayLetGitTry(session: Session, { options, how, from }: Route, diff: Checked['diff']): Promise<boolean> {
  const { changes, hidden = [], replacing = [] } = diff;
  if (options.force || options.leave || how === 'orphan' || from.tree || hidden.length) return false;
  return replacing.every(({ path }) => changes.has(path)) && !(await gitMayLoseWork(session.git, diff.from, changes));
}

/** A new branch at HEAD, or the Undo of one. */
function onlyChangesName({ from, to, branches, how, options, undo }: Route): boolean {
  if (from.oid === undefined || from.oid !== to.oid || how || options.force) return false;
  return undo ? !undo.left.paths.size : branches.some(({ name, before }) => name === to.branch && !before);
}

export async function check(session: Session, route: Route): Promise<Checked> {
  const { git } = session;
  const [from, to] = [commitOf(route.from), commitOf(route.to)];
  // `git switch` refuses during an operation, so one that takes a process to find is looked for only after that.
  const operation = await readOperation(git, session.looksAt === 'everything');
  if (operation) session.lookAtEverything();
  const staysInPlace =
    onlyChangesName(route) && (operation !== undefined || (session.looksAt !== 'nothing' && !route.options.leave));
  if (!staysInPlace) await checkOperation(session, operation);

  const config = await session.readConfig();
  const changes = await session.remember(['changes', from, to], () => diffTrees(git, from, to));
  const base = route.from.branch ?? from?.slice(0, 7) ?? '';
  const labels = { target: route.name, base, style: route.options.conflictStyle };
  const [hidden, mustDownload] = await Promise.all([
    staysInPlace ? [] : findHidden(session, changes),
    session.remember(
      ['downloads', from, to, session.hasRetried],
      async () => (await findDownloads(session, { from, to, changes })).files.length > 0,
    ),
  ]);
  const diff = { from, to, changes, labels, hidden, isSparse: config.isSparse, replacing: writesOfUndo(route) };
  const checked = { route, diff, config, mustDownload, staysInPlace, hasHook: hasCheckoutHook(route.position, config) };

  if (session.looksAt !== 'nothing' && !staysInPlace)
    return {
      ...checked,
      inTheWay: await lookAtFiles(session, diff, route.options.force ? await readEditedPaths(git) : []),
    };
  if (!staysInPlace && (mustDownload || !(await mayLetGitTry(session, route, diff)))) session.lookAtEverything();
  const nothing = { edited: [], ignored: [], inSubmodules: [], replaced: [], alwaysModified: [], unmerged: [] };
  return { ...checked, inTheWay: { ...nothing, snapshot: await emptySnapshot(git), switched: [...changes.keys()] } };
}
