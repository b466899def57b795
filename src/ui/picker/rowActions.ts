// A row's second actions and its preview.
import { l10n, window } from 'vscode';
import { isRewritten } from '../../git/commands/rewritten';
import { isDirty } from '../../git/commands/status';
import { offline } from '../../git/git';
import type { Candidate } from '../../resolve/candidate';
import type { Scope } from '../../resolve/catalog';
import { upstreamRef } from '../../resolve/refs/upstream';
import { type SecondAction, secondActions } from '../../resolve/rows/secondActions';
import { unsavedEditors } from '../actions/editors';
import { previewRow } from '../actions/preview';
import { runSwitchAll, runTask } from '../actions/run';
import type { Repository } from '../repositories/repository';
import { findSwitchAll } from '../repositories/switchAll';
import { itemFor, oneLine } from '../text/escape';
import { secondActionText, switchAllText } from '../text/rowText';
import { leavingMove } from './carried';
import { commitOffers } from './commitList';
import { type RowKey, keyName } from './pickerKeys';
import { type GoBack, type Offer, PREVIEW, type Row } from './rowItems';
import { stashOffers } from './stashActions';

const STATUS_MS = 200;

async function preview(repository: Repository, candidate: Candidate, goBack: GoBack): Promise<void> {
  const { effect } = candidate;
  if (effect.kind === 'explain' || effect.kind === 'fetch') return goBack();
  if (effect.kind === 'restoreChanges') {
    const listed = (await repository.catalog.listStashes()).find(({ stash }) => stash.oid === effect.stash.oid);
    return listed ? stashOffers(repository, listed, goBack).preview.run() : goBack();
  }
  const title = effect.kind === 'restore' ? l10n.t('Restore') : l10n.t('Checkout');
  await previewRow(repository, candidate, [
    { title, run: () => runTask(repository, effect) },
    { title: l10n.t('Back to the List'), run: () => goBack() },
  ]);
}

/** Source Control may be out of date, so git is asked too, for as long as a menu can wait. */
async function hasEdits(repository: Repository): Promise<boolean> {
  if (repository.changedFiles.length || unsavedEditors(repository).size) return true;
  return isDirty(repository.git, AbortSignal.timeout(STATUS_MS)).catch(() => false);
}

async function leaveOffers(repository: Repository, candidate: Candidate, scope: Scope): Promise<Offer[]> {
  const destination = leavingMove(candidate, scope);
  if (!destination || !(await hasEdits(repository))) return [];
  const run = (): Promise<void> => runTask(repository, { kind: 'switchAndLeave', destination });
  const description = keyName('switchAndLeave');
  return [{ icon: 'archive', label: l10n.t('Switch and Leave Changes Here'), description, run }];
}

async function newVersionActions({ git }: Repository, { effect }: Candidate, scope: Scope): Promise<SecondAction[]> {
  if (effect.kind !== 'switch' && effect.kind !== 'reuse') return [];
  const { branch } = effect;
  const [tip, upstream] = [scope.local.tipOf(branch)?.oid, upstreamRef(branch, scope.config)];
  const hasNew = tip && upstream && (await isRewritten(offline(git), tip, upstream).catch(() => false));
  return hasNew ? [{ kind: 'updateBranch', branch, takesNewVersion: true }] : [];
}

async function switchAllOffers(candidate: Candidate, together: readonly Repository[]): Promise<Offer[]> {
  const found = await findSwitchAll(candidate, together);
  if (!found) return [];
  const { icon, detail } = switchAllText(found);
  const label = l10n.t('Switch All {0} Repositories', found.switches.length);
  return [{ icon, label, description: detail, run: () => runSwitchAll(found) }];
}

/** The likeliest first, and what deletes last. */
async function offersFor(
  repository: Repository,
  row: Row,
  goBack: GoBack,
  together: readonly Repository[],
): Promise<Offer[]> {
  const { candidate, buttons } = row;
  if (!candidate) return [];
  const scope = await repository.scope('refs');
  const offerOf = (action: SecondAction): Offer => ({
    ...secondActionText(action, scope),
    run: async () => {
      await runTask(repository, action);
      if (action.kind === 'preferRemote') await goBack();
    },
  });
  const [newVersion, leaving, all, commits] = await Promise.all([
    newVersionActions(repository, candidate, scope),
    leaveOffers(repository, candidate, scope),
    switchAllOffers(candidate, together),
    commitOffers(repository.git, candidate, scope, goBack),
  ]);
  const { completion } = candidate;
  const actions = secondActions(candidate, scope);
  const isLeading = ({ kind }: SecondAction): boolean => kind === 'openWorktree';
  const showDiff = (): Promise<void> => preview(repository, candidate, goBack);
  return [
    ...(candidate.effect.kind === 'restoreChanges' ? [offerOf(candidate.effect)] : []),
    ...[...actions.filter(isLeading), ...newVersion].map(offerOf),
    ...leaving,
    ...all,
    ...(buttons?.includes(PREVIEW) ? [{ icon: 'diff', label: l10n.t('Preview Changes'), run: showDiff }] : []),
    ...commits,
    ...(completion ? [{ icon: 'insert', label: l10n.t('Insert and Keep Typing'), run: () => goBack(completion) }] : []),
    ...actions.filter((action) => !isLeading(action)).map(offerOf),
  ];
}

/** The stash of waiting changes has our message, which is not what its row shows. */
function titleOf({ candidate, label }: Row): string {
  return candidate?.group === 'stash' ? label : (candidate?.label ?? '');
}

/** Does what a row's button, or its key, asks for. */
export async function actOnRow(
  repository: Repository,
  { kind, row }: { readonly kind: RowKey; readonly row: Row },
  goBack: GoBack,
  together: readonly Repository[] = [],
): Promise<void> {
  if (kind === 'preview' && row.candidate) return preview(repository, row.candidate, goBack);
  const items = offersFor(repository, row, goBack, together).then((all) =>
    all.map((offer) => ({ ...itemFor(offer), offer })),
  );
  const picked = await window.showQuickPick(items, {
    title: oneLine(titleOf(row)),
    placeHolder: l10n.t('Choose an action'),
  });
  await (picked ? picked.offer.run() : goBack());
}
