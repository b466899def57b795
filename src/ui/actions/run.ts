// Runs a task, reports its outcome and offers the next steps.
import { Uri, commands, l10n, window } from 'vscode';
import type { Backup } from '../../checkout/backup/format';
import type { Moved, Result } from '../../checkout/outcome';
import { type Task, perform, performTogether, undoAll } from '../../checkout/perform';
import { type Button, commandButton, notify, showLog } from '../feedback/notify';
import { checkGitVersion } from '../repositories/findRepository';
import type { Repository } from '../repositories/repository';
import type { SwitchAll } from '../repositories/switchAll';
import { withoutIcons } from '../text/escape';
import { fileLine, headName } from '../text/format';
import { type Report, resultReport } from '../text/outcomeText';
import { contextFor } from './editorUser';

const QUIET_MESSAGE_MS = 5000;

export interface Undoable {
  readonly repository: Repository;
  readonly backup: Backup;
}

interface Done {
  readonly repository: Repository;
  readonly result: Result;
}

function show({ level, message }: Report, buttons: readonly Button[]): void {
  if (level !== 'quiet') notify(level, message, ...buttons);
  else if (message) window.setStatusBarMessage(withoutIcons(message), QUIET_MESSAGE_MS);
}

function undoButtons(title: string, done: readonly Done[]): Button[] {
  const entries = done.flatMap(({ repository, result }) => result.backups.map((backup) => ({ repository, backup })));
  return entries.length ? [{ title, run: () => runUndo(entries) }] : [];
}

export function putBackButton(repository: Repository, backup: Backup): Button {
  return { title: l10n.t('Put Back'), run: () => runUndo([{ repository, backup }]) };
}

function openWorktree(path: string): Button {
  return commandButton(l10n.t('Open Worktree'), 'vscode.openFolder', Uri.file(path), { forceNewWindow: true });
}

function buttonsFor({ repository, result }: Done): Button[] {
  if (result.kind === 'worktree') return [openWorktree(result.path)];
  const undo = undoButtons(result.kind === 'undone' ? l10n.t('Redo') : l10n.t('Undo'), [{ repository, result }]);
  const putBack = result.kind === 'failed' && result.unfinished ? [putBackButton(repository, result.unfinished)] : [];
  const canPull = result.kind === 'moved' && Boolean(result.upstream?.distance?.behind);
  const hasOutput = result.kind === 'failed' || ('hookFailure' in result && result.hookFailure !== undefined);
  return [
    ...(canPull ? [commandButton(l10n.t('Pull'), 'git.pull', repository.uriOf(''))] : []),
    ...putBack,
    ...undo,
    ...(hasOutput ? [showLog()] : []),
  ];
}

/** Separate steps that a switch makes possible. */
async function offerNextSteps(
  repository: Repository,
  { head, waiting, submodules, updateSubmodules, backups }: Moved & Result,
): Promise<void> {
  if (waiting) {
    const restoreChanges = {
      title: l10n.t('Restore Changes'),
      run: () => runTask(repository, { kind: 'restoreChanges', stash: waiting }),
    };
    notify('info', l10n.t('You left changes on {0} in {1}.', headName(head), repository.name), restoreChanges);
  }
  if (!submodules.length || updateSubmodules === false) return;
  const update = {
    title: l10n.t('Update Submodules'),
    run: () => runTask(repository, { kind: 'submodules', submodules, backup: backups.at(-1) }),
  };
  if (updateSubmodules) await update.run();
  else
    notify(
      'info',
      l10n.t(
        '{0} uses other commits of these submodules: {1}.',
        headName(head),
        fileLine(submodules.map(({ path }) => path)),
      ),
      update,
    );
}

async function followUp({ repository, result }: Done): Promise<void> {
  const refreshed = repository.refresh(result.kind === 'moved' ? result.head : undefined);
  if (result.kind === 'worktree' && !result.created) await openWorktree(result.path).run();
  if (result.kind === 'showConflicts') await commands.executeCommand('workbench.view.scm');
  if (result.kind === 'moved') await offerNextSteps(repository, result);
  const [conflict] = 'conflicts' in result ? result.conflicts : [];
  if (conflict === undefined) return;
  // The merge editor only opens for a file that Source Control already lists as conflicted.
  await refreshed;
  await commands.executeCommand('git.openMergeEditor', repository.uriOf(conflict));
}

async function conclude(done: Done): Promise<void> {
  const report = resultReport(done.result);
  // Aborting a merge can be followed by a quiet outcome, or a dismissed question.
  const aborted = report.level === 'quiet' && done.result.backups.some(({ label }) => label.kind === 'abort');
  show(
    aborted ? { level: 'info', message: `${l10n.t('Aborted what was under way.')} ${report.message}` } : report,
    buttonsFor(done),
  );
  await followUp(done);
}

/** Reports each repository's result in one notification. */
async function concludeAll(
  done: readonly Done[],
  isSuccess: (result: Result) => boolean,
  undoTitle: string,
): Promise<void> {
  const lines = done.map(({ repository, result }) =>
    l10n.t('{0}: {1}', repository.name, resultReport(result).message || l10n.t('Not changed.')),
  );
  const succeeded = done.every(({ result }) => isSuccess(result));
  const putBack = done.flatMap(({ repository, result }) =>
    result.kind === 'failed' && result.unfinished ? [putBackButton(repository, result.unfinished)] : [],
  );
  if (done.some(({ result }) => result.kind !== 'cancelled' || result.backups.length)) {
    notify(
      succeeded ? 'info' : 'warning',
      lines.join(' '),
      ...undoButtons(succeeded ? undoTitle : l10n.t('Roll Back'), done),
      ...putBack.slice(0, 1),
    );
  }
  for (const each of done) await followUp(each);
}

export async function runTask(repository: Repository, task: Task): Promise<void> {
  if (await checkGitVersion(repository))
    await conclude({ repository, result: await perform(contextFor(repository), task) });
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
  await conclude({ repository, result: { ...result, backups: results.flatMap(({ backups }) => backups) } });
}
