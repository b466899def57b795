// Runs a task, reports its outcome and offers the next steps.
import { Uri, commands, l10n, window } from 'vscode';
import type { Backup } from '../../checkout/backup/format';
import type { Result } from '../../checkout/outcome';
import { type Task, perform, performTogether, undoAll } from '../../checkout/perform';
import { upstreamRef } from '../../resolve/refs/upstream';
import { type Button, commandButton, notify, showLog } from '../feedback/notify';
import { checkGitVersion } from '../repositories/findRepository';
import type { Repository } from '../repositories/repository';
import type { SwitchAll } from '../repositories/switchAll';
import { withoutIcons } from '../text/escape';
import {
  type AfterSwitch,
  type Report,
  afterSwitchReports,
  joinReports,
  resultReport,
  stepReport,
} from '../text/outcomeText';
import { runAfterSwitch, submodulesTask } from './afterSwitch';
import { contextFor } from './editorUser';

const QUIET_MESSAGE_MS = 5000;

interface Undoable {
  readonly repository: Repository;
  readonly backup: Backup;
}

interface Done {
  readonly repository: Repository;
  readonly result: Result;
  readonly after?: AfterSwitch;
  /** Runs the same task once more. */
  readonly again?: () => Promise<void>;
  /** Ends when Source Control has looked again. */
  readonly refreshed?: Promise<void>;
}

function show({ level, message }: Report, buttons: readonly Button[]): void {
  if (level !== 'quiet') notify(level, message, ...buttons);
  else if (message) window.setStatusBarMessage(withoutIcons(message), QUIET_MESSAGE_MS);
}

function undoButtons(title: string, done: readonly Done[]): Button[] {
  const entries = done.flatMap(({ repository, result, after }) =>
    [...result.backups, ...(after?.restored?.backups ?? [])].map((backup) => ({ repository, backup })),
  );
  return entries.length ? [{ title, run: () => runUndo(entries), stays: true }] : [];
}

export function putBackButton(repository: Repository, backup: Backup): Button {
  return { title: l10n.t('Put Back'), run: () => runUndo([{ repository, backup }]) };
}

function openWorktree(path: string): Button {
  return commandButton(l10n.t('Open Worktree'), 'vscode.openFolder', Uri.file(path), { forceNewWindow: true });
}

function putBackButtons({ repository, result, after }: Done): Button[] {
  return [result, after?.restored].flatMap((each) =>
    each?.kind === 'failed' && each.unfinished ? [putBackButton(repository, each.unfinished)] : [],
  );
}

async function resetToUpstream(repository: Repository, branch: string, name: string): Promise<void> {
  const rev = upstreamRef(branch, await repository.catalog.config.current()) ?? name;
  await runTask(repository, { kind: 'reset', branch, start: { kind: 'remote', name, rev }, options: {} });
}

/** The separate steps that a switch makes possible. */
function nextSteps({ repository, result, after }: Done): Button[] {
  if (result.kind !== 'moved' || !after) return [];
  const { stillWaiting: stash, unstashed, staleSubmodules } = after;
  const { upstream = '', distance } = result.upstream ?? {};
  const steps: Button[] = [];
  const offer = (title: string, task: Task): unknown => steps.push({ title, run: () => runTask(repository, task) });
  if (stash) offer(l10n.t('Restore Changes'), { kind: 'restoreChanges', stash });
  if (unstashed) offer(l10n.t('Restore Changes'), { kind: 'recover', backup: unstashed });
  if (distance?.behind) steps.push(commandButton(l10n.t('Pull'), 'git.pull', repository.uriOf('')));
  if (distance?.behind && distance.ahead) {
    const run = (): Promise<void> => resetToUpstream(repository, result.head.branch!, upstream);
    steps.push({ title: l10n.t('Reset to Upstream…'), run });
  }
  if (!staleSubmodules.length) return steps;

  const update = { title: l10n.t('Update Submodules'), run: () => runTask(repository, submodulesTask(result)) };
  // Any button closes the notification, and nothing else keeps this offer in sight.
  const offerAgain = (): void => show(joinReports(afterSwitchReports({ staleSubmodules, lockFiles: [] })), [update]);
  return [update, ...steps.map((step) => ({ ...step, run: () => Promise.resolve(step.run()).then(offerAgain) }))];
}

/** Ways to decline what the user did not ask for. */
function declineButtons(done: readonly Done[]): Button[] {
  const restored = done.flatMap(({ repository, after }) =>
    after?.restored?.kind === 'changesRestored' ? [{ repository, result: after.restored }] : [],
  );
  return [...undoButtons(l10n.t('Keep Them Aside'), restored).map((button) => ({ ...button, stays: false }))];
}

function buttonsFor(done: Done): Button[] {
  const { result } = done;
  if (result.kind === 'worktree') return [openWorktree(result.path)];
  if (result.kind === 'refused' && result.refusal.kind === 'fileInUse' && done.again)
    return [{ title: l10n.t('Try Again'), run: done.again }];
  const hasOutput = result.kind === 'failed' || 'hookFailure' in result || 'hookOutput' in result;
  return [
    ...putBackButtons(done),
    ...nextSteps(done),
    ...undoButtons(result.kind === 'undone' ? l10n.t('Redo') : l10n.t('Undo'), [done]),
    ...(hasOutput ? [showLog()] : []),
    ...declineButtons([done]),
  ];
}

/** Shows the new state, and does what follows a switch by itself. */
async function settle({ repository, result, again }: Done): Promise<Done> {
  const refreshed = repository.refresh(result.kind === 'moved' ? result : undefined);
  if (result.kind !== 'moved') return { repository, result, again };
  const after = await runAfterSwitch(repository, result);
  if (after.restored ?? after.updated) void repository.refresh();
  return { repository, result, after, refreshed };
}

async function followUp({ repository, result }: Done): Promise<void> {
  if (result.kind === 'worktree' && !result.created) await openWorktree(result.path).run();
  if (result.kind === 'showConflicts') await commands.executeCommand('workbench.view.scm');
  const [conflict] = 'conflicts' in result ? result.conflicts : [];
  if (conflict === undefined) return;
  // The merge editor only opens for a file that Source Control already lists as conflicted.
  await repository.refresh();
  await commands.executeCommand('git.openMergeEditor', repository.uriOf(conflict));
}

function reportOf({ result, after }: Done): Report {
  const report = resultReport(result);
  // What was done on the way can be followed by a quiet outcome, or a dismissed question.
  const before = report.level === 'quiet' ? result.backups.flatMap(({ label }) => stepReport(label) ?? []) : [];
  return joinReports([...before, report, ...(after ? afterSwitchReports(after) : [])]);
}

/** Git lists the edits that a switch carries along. Source Control is about to find them anyway. */
async function tellOfCarriedEdits({ repository, result, refreshed }: Done, { message }: Report): Promise<void> {
  const [backup] = result.backups;
  if (result.kind !== 'moved' || result.edits || !backup) return;
  await refreshed;
  if (repository.hasEditsOlderThan(Date.parse(backup.time)))
    show({ level: 'quiet', message: `${message} ${l10n.t('Your edits came along.')}`.trim() }, []);
}

/** Raises one notification at most. */
async function conclude(ended: Done): Promise<void> {
  const done = await settle(ended);
  const report = reportOf(done);
  show(report, buttonsFor(done));
  void tellOfCarriedEdits(done, report.level === 'quiet' ? report : { ...report, message: '' });
  await followUp(done);
}

/** Reports each repository's result in one notification. */
async function concludeAll(
  ended: readonly Done[],
  isSuccess: (result: Result) => boolean,
  undoTitle: string,
): Promise<void> {
  const done = await Promise.all(ended.map(settle));
  const named = ({ repository }: Done, text: string): string => l10n.t('{0}: {1}', repository.name, text);
  const lines = done.map((each) => named(each, reportOf(each).message || l10n.t('Not changed.')));
  const succeeded = done.every(({ result }) => isSuccess(result));
  if (done.some(({ result }) => result.kind !== 'cancelled' || result.backups.length)) {
    notify(
      succeeded ? 'info' : 'warning',
      lines.join(' '),
      ...undoButtons(succeeded ? undoTitle : l10n.t('Roll Back'), done),
      ...done.flatMap(putBackButtons).slice(0, 1),
      ...done.flatMap((each) => nextSteps(each).map((step) => ({ ...step, title: named(each, step.title) }))),
      ...declineButtons(done),
    );
  }
  for (const each of done) await followUp(each);
}

export async function runTask(repository: Repository, task: Task): Promise<void> {
  const again = (): Promise<void> => runTask(repository, task);
  if (await checkGitVersion(repository))
    await conclude({ repository, result: await perform(contextFor(repository), task), again });
}

export async function runSwitchAll({ switches }: SwitchAll): Promise<void> {
  if (!(await checkGitVersion(switches[0]!.repository))) return;
  const results = await performTogether(
    switches.map(({ repository, action }) => ({ context: contextFor(repository, true), task: action })),
  );
  const done = results.map((result, index) => ({ repository: switches[index]!.repository, result }));
  await concludeAll(done, ({ kind }) => kind === 'moved' || kind === 'unchanged', l10n.t('Undo'));
}

export async function runUndo(entries: readonly Undoable[]): Promise<void> {
  const several = new Set(entries.map(({ repository }) => repository)).size > 1;
  const results = await undoAll(
    entries.map(({ repository, backup }) => ({ context: contextFor(repository, several), backup })),
  );
  const done = results.map((result) => ({
    repository: entries.find(({ repository }) => repository.git === result.context.git)!.repository,
    result,
  }));
  if (several) return concludeAll(done, ({ kind }) => kind === 'undone' || kind === 'unchanged', l10n.t('Redo'));
  const { repository, result } = done.at(-1)!;
  const backups = results.flatMap((each) => each.backups);
  await conclude({ repository, result: { ...result, backups }, again: () => runUndo(entries) });
}
