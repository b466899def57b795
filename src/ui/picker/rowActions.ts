// A row's second actions and its preview.
import { setTimeout as delay } from 'node:timers/promises';
import { type QuickPickItem, QuickPickItemKind, l10n, window } from 'vscode';
import { countOnlyOn } from '../../checkout/branches/deleteBranches';
import { offline } from '../../git/git';
import type { Action, DeleteBranches } from '../../resolve/action';
import type { Candidate } from '../../resolve/candidate';
import type { Scope } from '../../resolve/catalog';
import { secondActions } from '../../resolve/rows/secondActions';
import { compareWithWorkTree, isBranchRow, previewRow } from '../actions/preview';
import { runTask } from '../actions/run';
import type { Repository } from '../repositories/repository';
import { onlyHereText } from '../text/branchText';
import { itemFor, oneLine } from '../text/escape';
import { secondActionText } from '../text/rowText';
import type { PickerKey } from './pickerKeys';
import type { Offer, Row } from './rowItems';
import { waitingOffers } from './waitingActions';

const STATUS_MS = 200;

/** Opens the picker again, as it was or with other text. */
type GoBack = (text?: string) => Promise<void>;

interface Item extends QuickPickItem {
  readonly offer?: Offer;
}

async function preview(repository: Repository, candidate: Candidate, goBack: GoBack, show = previewRow): Promise<void> {
  const { effect } = candidate;
  if (effect.kind === 'explain' || effect.kind === 'fetch') return goBack();
  const title = effect.kind === 'restore' ? l10n.t('Restore') : l10n.t('Check Out');
  await show(repository, candidate, [
    { title, run: () => runTask(repository, effect) },
    { title: l10n.t('Back to the List'), run: () => goBack() },
  ]);
}

/** Source Control may be out of date, so git is asked too, for as long as a menu can wait. */
async function hasEdits(repository: Repository): Promise<boolean> {
  if (repository.showsEdits) return true;
  const args = ['--no-optional-locks', 'status', '--porcelain', '--untracked-files=normal', '--ignore-submodules=all'];
  const status = offline(repository.git).run(args, { signal: AbortSignal.timeout(STATUS_MS) });
  return status.then(
    ({ text }) => text !== '',
    () => false,
  );
}

async function leaveOffers(repository: Repository, { effect }: Candidate, { head }: Scope): Promise<Offer[]> {
  if (!('options' in effect) || effect.options.force || head.oid === undefined) return [];
  if (('branch' in effect && effect.branch === head.branch) || !(await hasEdits(repository))) return [];
  const run = (): Promise<void> => runTask(repository, { kind: 'switchAndLeave', destination: effect });
  return [{ icon: 'archive', label: l10n.t('Switch and Leave Changes Here'), run }];
}

/** Where counting takes longer than a menu can wait, the question that follows says it. */
function describeLoss({ git }: Repository, { branches: [branch] }: DeleteBranches): Promise<string | undefined> {
  const counted = countOnlyOn(offline(git), branch!).then(onlyHereText, () => undefined);
  return Promise.race([counted, delay(STATUS_MS, undefined)]);
}

async function offersFor(repository: Repository, row: Row, goBack: GoBack): Promise<Offer[]> {
  const { candidate, buttons, waiting } = row;
  if (waiting) return Object.values(waitingOffers(repository, waiting, goBack));
  if (!candidate) return [];
  const scope = await repository.scope('refs');
  const offerOf = async (action: Action): Promise<Offer> => ({
    ...secondActionText(action),
    description: action.kind === 'deleteBranches' ? await describeLoss(repository, action) : undefined,
    run: async () => {
      await runTask(repository, action);
      if (action.kind === 'preferRemote') await goBack();
    },
  });
  const offers = await Promise.all(secondActions(candidate, scope).map(offerOf));
  offers.unshift(...(await leaveOffers(repository, candidate, scope)));
  if (buttons?.some(({ does }) => does === 'preview')) {
    offers.push({ icon: 'diff', label: l10n.t('Preview Changes'), run: () => preview(repository, candidate, goBack) });
    const compare = (): Promise<void> => preview(repository, candidate, goBack, compareWithWorkTree);
    if (isBranchRow(candidate))
      offers.push({ icon: 'git-compare', label: l10n.t('Compare with Work Tree'), run: compare });
  }
  const { completion } = candidate;
  if (completion)
    offers.push({ icon: 'insert', label: l10n.t('Put in the Box and Keep Typing'), run: () => goBack(completion) });
  return offers;
}

/** Does what a row's button, or its key, asks for. `general` offers are listed after the row's own. */
export async function actOnRow(
  repository: Repository,
  { kind, row }: { readonly kind: PickerKey; readonly row?: Row },
  goBack: GoBack,
  general: readonly Offer[] = [],
): Promise<void> {
  if (kind === 'preview' && row?.candidate) return preview(repository, row.candidate, goBack);
  if (kind === 'preview' && row?.waiting) return waitingOffers(repository, row.waiting, goBack).preview.run();
  const own = row ? await offersFor(repository, row, goBack) : [];
  const itemOf = (offer: Offer): Item => ({ ...itemFor(offer), offer });
  const line: Item = { kind: QuickPickItemKind.Separator, label: '' };
  const picked = await window.showQuickPick([...own.map(itemOf), line, ...general.map(itemOf)], {
    title: own.length ? oneLine(row?.candidate?.label ?? row?.description ?? '') : undefined,
    placeHolder: l10n.t('Choose an action'),
  });
  await (picked?.offer ? picked.offer.run() : goBack());
}
