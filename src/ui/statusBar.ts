// The branch item in the status bar. The branch is shown first; what takes reading follows.
import { setTimeout as delay } from 'node:timers/promises';
import {
  Disposable,
  type ExtensionContext,
  StatusBarAlignment,
  type StatusBarItem,
  commands,
  l10n,
  window,
  workspace,
} from 'vscode';
import { type Polled, poll } from '../git/catalog/poll';
import { placeOf } from '../git/commands/stash';
import { waitingPlaces } from '../git/commands/waiting';
import { readHeadStatus } from './repositories/headStatus';
import type { Repositories } from './repositories/repositories';
import type { Repository } from './repositories/repository';
import { oneLine, withoutIcons } from './text/escape';
import { fileLine, placeName } from './text/format';
import { type HeadStatus, conditionText, headText } from './text/headText';

/** Just after the built-in branch item, whose click cannot be taken over. */
const PRIORITY = 9999;
/** The hover is read once changes have paused, after the box has read the same for its rows. */
const QUIET_MS = 700;
const HINT_SHOWN = 'statusBarHintShown';

interface Shown {
  readonly repository: Repository;
  readonly status: HeadStatus;
  /** The branches and commits that changes wait on. */
  readonly waiting: readonly string[];
  readonly hover: readonly string[];
}

const readStyle = (): string => workspace.getConfiguration('guidedCheckout').get('statusBar', 'name');

function draw(item: StatusBarItem, { repository, status, waiting, hover }: Shown, isOneOfSeveral: boolean): void {
  const where = headText(status);
  const marked = headText(status, repository.marks);
  const waitsHere = waiting.includes(placeOf(status.head));
  const elsewhere = waiting.filter((each) => each !== placeOf(status.head)).map(placeName);
  const icon = status.isDamaged ? '$(warning)' : status.head.branch === undefined ? '$(git-commit)' : '$(git-branch)';
  const name =
    readStyle() === 'icon' ? conditionText(status) : isOneOfSeveral ? `${repository.name}: ${marked}` : marked;
  const mark = [waiting.length > 0 && '$(archive)', waitsHere && readStyle() !== 'icon' && l10n.t('changes waiting')];
  item.text = [icon, name && withoutIcons(name), ...mark].filter(Boolean).join(' ');
  const lines = [
    status.isDamaged
      ? l10n.t('{0} is on {1}, as happens after a crash. Select and check out to repair it.', repository.name, where)
      : l10n.t('{0} is on {1}. Select to check out something else.', repository.name, where),
    waitsHere && l10n.t('Changes that you left here are waiting. Select to restore them.'),
    elsewhere.length > 0 && l10n.t('Changes are waiting on {0}', fileLine(elsewhere)),
    ...hover,
  ];
  item.tooltip = lines.flatMap((line) => (line ? oneLine(line) : [])).join('\n');
  item.accessibilityInformation = { label: item.tooltip, role: 'button' };
  item.show();
}

/** A damaged place is not the catalog's, so it would always count as outdated. */
function polledOf({ repository, status }: Shown): Polled | undefined {
  const source = repository.catalog.localState;
  return status.isDamaged ? undefined : { value: status, source, onOutdated: () => repository.touch() };
}

/** Stands beside the branch in a new user's first window, and leads to the walkthrough's first step. */
function createHint(): StatusBarItem {
  const hint = window.createStatusBarItem('guidedCheckout.hint', StatusBarAlignment.Left, PRIORITY - 1);
  hint.name = l10n.t('Guided Checkout: First Step');
  hint.text = `$(info) ${l10n.t('Branch shown twice?')}`;
  hint.tooltip = l10n.t('Right-click the status bar and clear Source Control Checkout. Select to see how.');
  hint.command = 'guidedCheckout.getStarted';
  return hint;
}

export function showStatusBar(repositories: Repositories, { globalState, extension }: ExtensionContext): Disposable {
  const item = window.createStatusBarItem('guidedCheckout.branch', StatusBarAlignment.Left, PRIORITY);
  item.name = l10n.t('Guided Checkout');
  item.command = 'guidedCheckout.checkout';
  const hint = createHint();

  let updates = 0;
  let shown: Shown | undefined;
  const update = async (known?: HeadStatus): Promise<void> => {
    const turn = ++updates;
    const repository = readStyle() === 'off' ? undefined : repositories.active;
    const status = repository && (known ?? (await readHeadStatus(repository)));
    if (turn !== updates) return;
    if (!status || readStyle() !== 'name') hint.hide();
    else if (!globalState.get(HINT_SHOWN)) {
      hint.show();
      void globalState.update(HINT_SHOWN, true);
    }
    if (!repository || !status) {
      shown = undefined;
      return item.hide();
    }
    /** Returns whether this is still the latest update. */
    const show = (part: Partial<Shown>): boolean => {
      if (turn === updates) draw(item, (shown = { ...shown!, ...part }), repositories.all.length > 1);
      return turn === updates;
    };
    const before = shown?.repository === repository ? shown : undefined;
    const stayed = before && placeOf(before.status.head) === placeOf(status.head);
    show({ repository, status, waiting: before?.waiting ?? [], hover: stayed ? before.hover : [] });
    // Our own switch is followed by a change, which reads the rest.
    if (known || !show({ waiting: [...waitingPlaces(await repository.catalog.listStashes())] })) return;
    await delay(QUIET_MS);
    if (turn === updates) show({ hover: await (await import('./lazy')).readHoverLines(repository) });
  };
  return Disposable.from(
    item,
    hint,
    commands.registerCommand('guidedCheckout.getStarted', () => {
      hint.hide();
      return commands.executeCommand('workbench.action.openWalkthrough', `${extension.id}#start`);
    }),
    { dispose: () => updates++ },
    poll(() => shown && polledOf(shown)),
    repositories.onDidChange(() => update()),
    repositories.onDidMove(update),
    workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('guidedCheckout.statusBar') && update()),
  );
}
