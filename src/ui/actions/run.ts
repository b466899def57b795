// Runs a task, reports its outcome and offers the next steps.
import { Uri, l10n, window, workspace } from 'vscode';
import type { Backup } from '../../checkout/backup/format';
import { headAfter, headName } from '../../checkout/change';
import { listConflicts } from '../../checkout/edits/conflicts';
import type { Moved, Result } from '../../checkout/outcome';
import { type Task, moveChanges, perform, performTogether, undoAll } from '../../checkout/perform';
import type { Context } from '../../checkout/session';
import { type SwitchNews, readSwitchNews } from '../../checkout/switch/news';
import { findUndoable, previewUndo } from '../../checkout/undo/history';
import { upstreamRef } from '../../resolve/refs/upstream';
import { type Button, commandButton, notify, showLog } from '../feedback/notify';
import { checkGitVersion } from '../repositories/findRepository';
import type { Repository } from '../repositories/repository';
import type { SwitchAll } from '../repositories/switchAll';
import { oneLine, withoutIcons, withoutLinks } from '../text/escape';
import { ago, sentences } from '../text/format';
import { actionText, isRedoable, previewText } from '../text/historyText';
import { type Report, joinReports, newsReport, resultReport, staleSubmodulesReport } from '../text/outcomeText';
import { showConflicts } from './conflictList';
import { contextFor, contextIn } from './editorUser';

const QUIET_MESSAGE_MS = 5000;
/** After this the user may no longer remember what an action was. */
const FRESH_MS = 10 * 60_000;

export interface Undoable {
  readonly repository: Repository;
  readonly backup: Backup;
}

interface Done {
  readonly repository: Repository;
  readonly result: Result;
  readonly news?: SwitchNews;
  /** Runs the same task once more. */
  readonly again?: () => Promise<void>;
  /** The steps that it has undone. */
  readonly undone?: readonly Backup[];
  /** The files that Source Control listed as changed beforehand. */
  readonly changed?: readonly string[];
  /** Ends when Source Control has looked again. */
  readonly refreshed?: Promise<void>;
}

function show({ level, message }: Report, buttons: readonly Button[]): void {
  if (level !== 'quiet') notify(level, message, ...buttons);
  else if (message) window.setStatusBarMessage(withoutIcons(message), QUIET_MESSAGE_MS);
}

function taskButton(title: string, repository: Repository, task: Task): Button {
  return { title, run: () => runTask(repository, task) };
}

function undoButtons(done: readonly Done[], title?: string): Button[] {
  const steps = done.flatMap(({ repository, result }) => result.backups.map((backup) => ({ repository, backup })));
  if (!steps.length) return [];
  const usual = isRedoable(steps.map(({ backup }) => backup.label)) ? l10n.t('Redo') : l10n.t('Undo');
  return [{ title: title ?? usual, run: () => confirmUndo(steps), stays: true }];
}

export function putBackButton(repository: Repository, backup: Backup): Button {
  return { title: l10n.t('Put Back'), run: () => runUndo([{ repository, backup }]) };
}

function openWorktree(path: string): Button {
  return commandButton(l10n.t('Open Worktree'), 'vscode.openFolder', Uri.file(path), { forceNewWindow: true });
}

function putBackButtons({ repository, result }: Done): Button[] {
  return result.kind === 'failed' && result.unfinished ? [putBackButton(repository, result.unfinished)] : [];
}

async function resetToUpstream(repository: Repository, branch: string, name: string): Promise<void> {
  const rev = upstreamRef(branch, await repository.catalog.config.current()) ?? name;
  await runTask(repository, { kind: 'reset', branch, start: { kind: 'remote', name, rev }, options: {} });
}

/** The separate steps that a switch makes possible. */
function stepsAfterSwitch(repository: Repository, moved: Moved & Result, news: SwitchNews): Button[] {
  const { upstream = '', distance, isRewritten } = news.upstream ?? {};
  const [[stash], restore] = [news.waiting, l10n.t('Restore Changes')];
  const steps: Button[] = [];
  if (stash) steps.push(taskButton(restore, repository, { kind: 'restoreChanges', stash }));
  if (news.unstashed) steps.push(taskButton(restore, repository, { kind: 'recover', backup: news.unstashed }));
  const takeNew: Task = { kind: 'updateBranch', branch: moved.head.branch!, takesNewVersion: true };
  if (isRewritten) steps.push(taskButton(l10n.t('Take the New Version'), repository, takeNew));
  else if (distance?.behind) steps.push(commandButton(l10n.t('Pull'), 'git.pull', repository.uriOf('')));
  if (distance?.behind && distance.ahead && !isRewritten)
    steps.push({
      title: l10n.t('Reset to Upstream…'),
      run: () => resetToUpstream(repository, moved.head.branch!, upstream),
    });
  const { addresses } = news;
  if (addresses.length)
    steps.unshift(taskButton(l10n.t('Sync Address'), repository, { kind: 'syncSubmodules', addresses }));
  if (!moved.submodules.length) return steps;

  const task: Task = { kind: 'submodules', submodules: moved.submodules, backup: moved.backups.at(-1) };
  const update = taskButton(l10n.t('Update Submodules'), repository, task);
  // Any button closes the notification, and nothing else keeps this offer in sight.
  const offerAgain = (): void => show(staleSubmodulesReport(moved), [update]);
  const others = steps.map((step): Button => ({ ...step, run: () => Promise.resolve(step.run()).then(offerAgain) }));
  // The old address may no longer have the commit.
  return others.toSpliced(addresses.length ? 1 : 0, 0, update);
}

/** `from` is the branch that the changes came from. Taking a side leads on to the next conflict. */
async function resolveConflicts(repository: Repository, from?: string): Promise<void> {
  const chosen = await showConflicts(repository, from);
  if (!chosen) return;
  const result = await perform(contextFor(repository), { kind: 'takeSide', ...chosen });
  await conclude({ repository, result });
  if (result.kind === 'resolved' && (await listConflicts(repository.git)).length)
    await resolveConflicts(repository, from);
}

function conflictButtons({ repository, result }: Done): Button[] {
  if (!('conflicts' in result) || !result.conflicts.length) return [];
  const from = result.kind === 'moved' ? headName(result.from) : undefined;
  return [{ title: l10n.t('Resolve Conflicts…'), run: () => resolveConflicts(repository, from) }];
}

function takeAlongButton(repository: Repository, path: string): Button {
  const run = async (): Promise<void> =>
    conclude({ repository, result: await moveChanges(contextFor(repository), await contextIn(repository, path)) });
  return { title: l10n.t('Take Changes Along'), run };
}

function nextSteps(done: Done): Button[] {
  return [...conflictButtons(done), ...otherSteps(done)];
}

function otherSteps({ repository, result, news, undone = [], changed = [] }: Done): Button[] {
  if (result.kind === 'moved' && news) return stepsAfterSwitch(repository, result, news);
  if (result.kind === 'changesMoved') return [openWorktree(result.path)];
  if (result.kind === 'worktree')
    return [openWorktree(result.path), ...(changed.length ? [takeAlongButton(repository, result.path)] : [])];
  const [backup] = result.kind === 'undone' && result.keptFiles.length ? undone : [];
  return backup ? [taskButton(l10n.t('Restore Changes'), repository, { kind: 'recover', backup })] : [];
}

/** Takes back only the last step of each switch on which changes came back. */
function keepAsideButtons(done: readonly Done[]): Button[] {
  const steps = done.flatMap(({ repository, result }) =>
    result.kind === 'moved' && result.restored ? [{ repository, backup: result.backups.at(-1)! }] : [],
  );
  return steps.length ? [{ title: l10n.t('Keep Them Aside'), run: () => runUndo(steps) }] : [];
}

function buttonsFor(done: Done): Button[] {
  const { result } = done;
  if (result.kind === 'refused' && result.refusal.kind === 'fileInUse' && done.again)
    return [{ title: l10n.t('Try Again'), run: done.again }];
  const hasOutput = result.kind === 'failed' || (result.hookFailure ?? result.hookOutput) !== undefined;
  const hasHistory = result.kind === 'undone' || result.setAside.length > 0;
  return [
    ...putBackButtons(done),
    ...nextSteps(done),
    ...undoButtons([done]),
    ...(hasHistory ? [commandButton(l10n.t('Show History'), 'guidedCheckout.recover')] : []),
    ...(hasOutput ? [showLog()] : []),
    ...keepAsideButtons([done]),
  ];
}

/** Shows the new state, and reads what there is to tell of it. */
async function settle(done: Done): Promise<Done> {
  const { repository, result } = done;
  const refreshed = repository.refresh(result.kind === 'moved' ? result.head : undefined);
  if (result.kind !== 'moved') return done;
  const news = await readSwitchNews(contextFor(repository), result);
  const namesLockFiles = workspace.getConfiguration('guidedCheckout', repository.uriOf('')).get('lockFileNotice', true);
  return { ...done, refreshed, news: namesLockFiles ? news : { ...news, lockFiles: [] } };
}

async function followUp({ repository, result }: Done): Promise<void> {
  if (result.kind === 'worktree' && !result.created) await openWorktree(result.path).run();
  if (result.kind === 'showConflicts') await resolveConflicts(repository);
}

function reportOf({ result, news, changed = [] }: Done): Report {
  if (result.kind === 'moved' && news) return joinReports(resultReport(result), newsReport(result, news));
  const changesStay = result.kind === 'worktree' && result.created && changed.length > 0;
  return joinReports(resultReport(result), {
    level: 'quiet',
    message: changesStay ? l10n.t('Your changes stay here.') : '',
  });
}

/** Git names the changes that a switch carries along. Here they are those that Source Control lists before and after it. */
async function tellOfCarried(
  { repository, result, refreshed, changed = [] }: Done,
  { message }: Report,
): Promise<void> {
  if (result.kind !== 'moved' || result.edits || result.isBackFromConflicts || !changed.length) return;
  await refreshed;
  const now = new Set(repository.changedFiles);
  if (changed.every((path) => now.has(path)))
    show({ level: 'quiet', message: sentences(message, l10n.t('Your changes came along.')) }, []);
}

/** Raises one notification at most. */
async function conclude(ended: Done): Promise<void> {
  const done = await settle(ended);
  const report = reportOf(done);
  show(report, buttonsFor(done));
  void tellOfCarried(done, report.level === 'quiet' ? report : { ...report, message: '' });
  await followUp(done);
}

/** Reports each repository's result in one notification. */
async function concludeAll(ended: readonly Done[]): Promise<void> {
  const done = await Promise.all(ended.map(settle));
  const named = ({ repository }: Done, text: string): string => l10n.t('{0}: {1}', repository.name, text);
  const lines = done.map((each) => named(each, reportOf(each).message || l10n.t('Not changed.')));
  const succeeded = done.every(({ result }) => ['moved', 'undone', 'unchanged'].includes(result.kind));
  if (done.some(({ result }) => result.kind !== 'cancelled' || result.backups.length)) {
    notify(
      succeeded ? 'info' : 'warning',
      lines.join(' '),
      ...undoButtons(done, succeeded ? undefined : l10n.t('Roll Back')),
      ...done.flatMap(putBackButtons).slice(0, 1),
      ...done.flatMap((each) => nextSteps(each).map((step) => ({ ...step, title: named(each, step.title) }))),
      ...keepAsideButtons(done),
    );
  }
  for (const each of done) await followUp(each);
}

export async function runTask(repository: Repository, task: Task): Promise<void> {
  const again = (): Promise<void> => runTask(repository, task);
  const changed = repository.changedFiles;
  if (await checkGitVersion(repository))
    await conclude({ repository, result: await perform(contextFor(repository), task), again, changed });
}

/** The Fetch button: every remote, with pruning. */
export async function fetchRemotes(repository: Repository): Promise<void> {
  const { remotes } = await repository.catalog.config.current();
  await runTask(repository, {
    kind: 'fetchRemotes',
    fetches: remotes.map(({ name }) => ({ remote: name, names: [], prune: true })),
  });
}

export async function runSwitchAll({ switches }: SwitchAll): Promise<void> {
  if (!(await checkGitVersion(switches[0]!.repository))) return;
  const results = await performTogether(
    switches.map(({ repository, action }) => ({ context: contextFor(repository, true), task: action })),
  );
  await concludeAll(results.map((result, index) => ({ repository: switches[index]!.repository, result })));
}

/** Changes that were taken along to another worktree were restored there in the same action. */
async function stepsInOtherWorktree({ repository, backup }: Undoable): Promise<{ context: Context; backup: Backup }[]> {
  const { kind, target = '' } = backup.label;
  const context = kind === 'moveChanges' ? await contextIn(repository, target).catch(() => undefined) : undefined;
  return context ? (await findUndoable(context.git, backup.group)).map((each) => ({ context, backup: each })) : [];
}

export async function runUndo(steps: readonly Undoable[]): Promise<void> {
  const repositories = [...new Set(steps.map(({ repository }) => repository))];
  const results = await undoAll([
    ...steps.map(({ repository, backup }) => ({ context: contextFor(repository, repositories.length > 1), backup })),
    ...(await Promise.all(steps.map(stepsInOtherWorktree))).flat(),
  ]);
  const done = repositories.map((repository, at): Done => {
    const result = results[at]!;
    const undone = steps.flatMap((step) => (step.repository === repository ? step.backup : []));
    return { repository, result, undone, again: () => runUndo(steps) };
  });
  await (done.length > 1 ? concludeAll(done) : conclude(done[0]!));
}

/** For an Undo whose button or command does not say what it changes. It asks first if other things have happened since. */
export async function confirmUndo(known: readonly Undoable[]): Promise<void> {
  const { repository, backup } = known[0]!;
  const [entry, latest, head] = await Promise.all([
    findUndoable(repository.git, backup.group),
    findUndoable(repository.git),
    repository.catalog.head.current(),
  ]);
  const last = entry.at(-1) ?? backup;
  const time = Date.parse(last.time);
  if (latest[0]?.group !== backup.group || head.branch !== headAfter(last).branch || Date.now() - time > FRESH_MS) {
    const labels = (entry.length ? entry : [backup]).map(({ label }) => label);
    const [question, button] = isRedoable(labels)
      ? [l10n.t('Redo "{0}", undone {1}?', actionText(labels), ago(time)), l10n.t('Redo')]
      : [l10n.t('Undo "{0}" from {1}?', actionText(labels), ago(time)), l10n.t('Undo')];
    // If it cannot be undone, the attempt says why.
    const detail = await previewUndo(contextFor(repository), entry).then(previewText, () => '');
    if (
      !(await window.showWarningMessage(
        withoutLinks(oneLine(question)),
        { modal: true, detail: withoutLinks(detail) },
        button,
      ))
    )
      return;
  }
  // Updated submodules join the entry later.
  const others = known.filter((step) => step.repository !== repository);
  await runUndo(entry.length ? [...entry.map((each) => ({ repository, backup: each })), ...others] : known);
}
