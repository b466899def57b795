// The wording of rows, their sections and the picker's title.
import { l10n } from 'vscode';
import type { Distance } from '../../git/commands/commits';
import type { Action, DeleteBranches } from '../../resolve/action';
import type { Candidate, Match, Resolution } from '../../resolve/candidate';
import type { Catalog, Scope } from '../../resolve/catalog';
import { MAX_TEXT_LENGTH } from '../../resolve/parse/parse';
import { withoutSecrets } from '../../resolve/paste/secrets';
import { defaultBranch } from '../../resolve/refs/defaultBranch';
import { type SecondAction, startOf } from '../../resolve/rows/secondActions';
import type { Tip } from '../../resolve/search/refList';
import type { RowText } from './escape';
import { ago, count, countCommits, shortened } from './format';
import { fetchesText, moveText } from './moveText';
import { problemText } from './problemText';
import { type RestoreFacts, restoreDetail, restoreText } from './restoreText';
import { stashActionText, stashText } from './stashText';

export interface RefFacts {
  readonly commit?: Tip;
  /** From a local branch to its upstream. */
  readonly distance?: Distance;
  readonly isUpstreamGone?: boolean;
  readonly isNotPushed?: boolean;
  /** Into a base branch. */
  readonly isMerged?: boolean;
}

export interface RowFacts extends RefFacts {
  readonly catalog: Scope;
  readonly resolution: Resolution;
  readonly restore?: RestoreFacts;
  /** Of the row's stash, once they have been read. */
  readonly stashFiles?: readonly string[];
  /** Of the worktree that holds the row's branch, once that has been read. */
  readonly worktreeHasEdits?: boolean;
}

const ICONS: Readonly<Record<Candidate['group'], string>> = {
  branch: 'git-branch',
  remote: 'cloud',
  tag: 'tag',
  ref: 'git-commit',
  commit: 'git-commit',
  file: 'symbol-file',
  folder: 'symbol-folder',
  paths: 'files',
  stash: 'archive',
  other: 'add',
};
const LONGEST_TEXT_IN_TITLE = 24;
/** In a narrow window a line holds about this much beside its buttons, and a longer label leaves no room for a sentence. */
const LINE_LENGTH = 55;
const SHORT_LABEL = 20;
/** Text that is only half typed gets a prompt, not a warning. */
const UNFINISHED = ['unfinished', 'missingValue'];
/** Git's ways to name every file. */
const WHOLE_TREE = ['.', ':/'];

/** Holds the line's place until the commit is read, so that rows do not jump. */
const UNREAD = '\u00a0';

const joined = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join(' · ');

/** Whether its label leaves open which commit it is: `main~2`, or a name that another row has too. */
function needsHash(row: Candidate, oid: string, { candidates }: Resolution): boolean {
  const nameOf = ({ effect, label }: Candidate): string =>
    'branch' in effect && label !== effect.branch ? effect.branch : label;
  const isNamesake = (other: Candidate): boolean =>
    nameOf(other) === nameOf(row) &&
    other.effect.kind !== 'restore' &&
    ![undefined, startOf(row)?.rev].includes(startOf(other)?.rev);
  return row.group === 'commit'
    ? !oid.startsWith(row.label)
    : candidates.some((other) => other.group !== 'other' && isNamesake(other));
}

/** The subject is the one that the text found, which may be that of an earlier commit. */
export function commitText(row: Candidate, { commit, catalog, resolution }: RowFacts): string | undefined {
  if (catalog.display?.details === false) return row.subject;
  if (!commit) return UNREAD;
  const { time, author, subject, oid } = commit;
  return joined(ago(time * 1000), author, row.subject ?? subject, needsHash(row, oid, resolution) && oid.slice(0, 7));
}

function standingText({ distance, isUpstreamGone, isNotPushed, isMerged, catalog }: RowFacts): string {
  if (catalog.display?.details === false) return '';
  const { ahead = 0, behind = 0 } = distance ?? {};
  const arrows = [ahead && `↑${count(ahead)}`, behind && `↓${count(behind)}`].filter(Boolean).join(' ');
  return joined(
    arrows,
    isUpstreamGone && l10n.t('upstream gone'),
    isMerged ? l10n.t('merged') : isNotPushed && l10n.t('not pushed'),
  );
}

/** What to know before Enter. It leads the second line, where a narrow window does not cut it off. */
function cautionText(
  isStart: boolean,
  { effect }: Candidate,
  { distance, worktreeHasEdits }: RowFacts,
): string | false {
  if (isStart && effect.kind === 'create' && distance?.behind)
    return l10n.t('{0} is {1} behind its upstream', effect.start!.name, countCommits(distance.behind));
  return (
    worktreeHasEdits !== undefined &&
    (worktreeHasEdits ? l10n.t('Worktree has changes') : l10n.t('Worktree has no changes'))
  );
}

export function rowText(candidate: Candidate, facts: RowFacts): RowText {
  const { icon, label, description = '', detail } = effectText(candidate, facts);
  const { leftOut = [] } = candidate;
  const fits = label.length <= SHORT_LABEL || label.length + description.length <= LINE_LENGTH;
  if (leftOut.length) {
    const notRun = l10n.t('Left out, and not run: {0}', leftOut.join(' · '));
    return { icon, label: fits ? label : shortened(label, SHORT_LABEL), description, detail: notRun };
  }
  if (fits) return { icon, label, description, detail };
  return { icon, label, detail: joined(description, detail !== UNREAD && detail) || detail };
}

function effectText(candidate: Candidate, facts: RowFacts): RowText {
  const { catalog, resolution, restore } = facts;
  const { effect, label } = candidate;
  const icon = ICONS[candidate.group];
  switch (effect.kind) {
    case 'explain': {
      const [cause, advice] = problemText(effect.problem);
      return { icon: UNFINISHED.includes(effect.problem.kind) ? 'edit' : 'warning', label: cause, detail: advice };
    }
    case 'fetch': {
      const remotes = effect.remote ?? catalog.config.remotes.map(({ name }) => name).join(', ');
      const description = resolution.meanings.length
        ? l10n.t('A branch of this name may exist on {0}', remotes)
        : label
          ? l10n.t('Ask {0} for {1}', remotes, label)
          : l10n.t('Ask {0} what is new', remotes);
      return { icon: 'cloud-download', label: l10n.t('Fetch and look again'), description };
    }
    case 'restore':
      return {
        icon,
        label: WHOLE_TREE.includes(label) ? l10n.t('All files') : label,
        description: restoreText(candidate, effect, catalog, restore),
        detail: restoreDetail(effect, restore),
      };
    case 'restoreChanges':
      return stashText(
        catalog.stashes.find(({ stash }) => stash.oid === effect.stash.oid)!,
        catalog.head,
        facts.stashFiles,
      );
    case 'fetchRemotes':
      return { icon: 'cloud-download', label: fetchesText(effect.fetches) };
    case 'updateBranch':
    case 'renameBranch':
    case 'openWorktree':
    case 'discardChanges':
    case 'newWorktree':
    case 'deleteBranches':
    case 'preferRemote': {
      const { icon, label: description } = secondActionText(effect, catalog);
      return { icon, label, description };
    }
    case 'newBranch':
      return { icon, label: l10n.t('Create Branch…'), description: moveText(effect, candidate, resolution, catalog) };
    case 'pullRequest': {
      const isNamed = effect.landing?.branch !== undefined || effect.landing?.detach;
      return {
        icon: 'git-pull-request',
        label,
        description: moveText(effect, candidate, resolution, catalog),
        detail: isNamed ? undefined : l10n.t('On its own branch if a remote has that, else as {0}', label),
      };
    }
    default: {
      const isStart = effect.kind === 'create' && label === effect.branch;
      const hasCommit = candidate.group !== 'other' && !['fetchBranch', 'fetchRef', 'steps'].includes(effect.kind);
      return {
        icon: candidate.match === 'deletedBranch' ? 'history' : icon,
        label,
        description: joined(moveText(effect, candidate, resolution, catalog), !isStart && standingText(facts)),
        detail: joined(cautionText(isStart, candidate, facts), hasCommit && commitText(candidate, facts)) || undefined,
      };
    }
  }
}

function deleteText({ branches: [first], worktrees = [] }: DeleteBranches, catalog: Catalog): RowText {
  const isGone = [...catalog.worktrees.values()].some(({ path, missing }) => missing && worktrees.includes(path));
  if (!first) return { icon: 'close', label: isGone ? l10n.t('Prune Worktree') : l10n.t('Remove Worktree') };
  const base = first.name === catalog.head.branch ? defaultBranch(catalog)?.name : undefined;
  return {
    icon: 'trash',
    label: l10n.t('Delete Branch'),
    description: base && l10n.t('Switches to {0} and updates it', base),
  };
}

export function secondActionText(action: SecondAction, catalog: Catalog): RowText {
  switch (action.kind) {
    case 'newBranch':
      return { icon: 'add', label: l10n.t('Create Branch from Here…') };
    case 'newWorktree':
      return { icon: 'empty-window', label: l10n.t('Open in a New Worktree…') };
    case 'deleteBranches':
      return deleteText(action, catalog);
    case 'updateBranch':
      return action.takesNewVersion
        ? { icon: 'sync', label: l10n.t('Take the New Version'), description: l10n.t('Its upstream was force-pushed') }
        : { icon: 'arrow-down', label: l10n.t('Update Branch'), description: l10n.t('Fetch and fast-forward') };
    case 'renameBranch':
      return { icon: 'edit', label: l10n.t('Rename Branch…') };
    case 'openWorktree':
      return { icon: 'folder-opened', label: l10n.t('Open Worktree'), description: action.path };
    case 'preferRemote':
      return { icon: 'star-empty', label: l10n.t('Always Prefer {0}', action.remote) };
    case 'restore':
      return { icon: 'checklist', label: l10n.t('Restore Only Some Parts…') };
    case 'restoreChanges':
    case 'discardChanges':
      return stashActionText(action.kind);
    case 'detach':
      return { icon: 'debug-disconnect', label: l10n.t('Checkout (Detached)') };
  }
}

function kindText({ group, effect }: Candidate): string {
  if (effect.kind === 'pullRequest') return l10n.t('pull requests');
  if (effect.kind === 'fetchRef' || effect.kind === 'steps') return l10n.t('pasted commands');
  if (effect.kind === 'restore') return l10n.t('files');
  if (group === 'stash') return l10n.t('stashes');
  if (group === 'branch') return l10n.t('local branches');
  if (group === 'remote') return l10n.t('remote branches');
  return group === 'tag' ? l10n.t('tags') : l10n.t('commits');
}

export function sectionText(row: Candidate, { waiting }: Scope): string {
  const { match, group, effect, label } = row;
  if (group === 'other' || effect.kind === 'explain') return '';
  const isNewBranch = effect.kind === 'create' && effect.branch === label;
  const sections: Record<Match, () => string> = {
    exact: () => (isNewBranch ? '' : kindText(row)),
    number: () => l10n.t('with that number'),
    recent: () => {
      if (group === 'stash') return row.isPartial ? kindText(row) : l10n.t('changes waiting');
      return effect.kind === 'switch' && waiting.has(label) ? l10n.t('changes waiting') : l10n.t('recent');
    },
    listed: () => (effect.kind === 'restore' ? l10n.t('files that differ') : kindText(row)),
    name: () => l10n.t('similar names'),
    subject: () => l10n.t('matching words'),
    typo: () => l10n.t('did you mean'),
    stash: () => kindText(row),
    deletedBranch: () => l10n.t('deleted branches'),
    file: () => l10n.t('similar files'),
    deletedFile: () => l10n.t('deleted files'),
    scattered: () => l10n.t('matching letters'),
    offer: () => '',
  };
  return sections[match]();
}

/** What the title says about the text in the box. */
export function summaryText(text: string, { meanings, likeliest }: Resolution): string | undefined {
  const typed = text.trim().replace(/^git (?:checkout|switch) /, '');
  const shown = shortened(withoutSecrets(typed.slice(0, MAX_TEXT_LENGTH)), LONGEST_TEXT_IN_TITLE);
  if (meanings[0]?.group === 'stash') return undefined;
  if (meanings.length > 1) return l10n.t('"{0}" has {1} meanings', shown, count(meanings.length));
  const isUnknown =
    likeliest?.match === 'typo' || (likeliest?.match === 'offer' && likeliest.effect.kind !== 'explain');
  return typed && isUnknown && shown === typed ? l10n.t('Nothing is called "{0}"', shown) : undefined;
}

export function lastFetchText(time: number | undefined): string {
  return time === undefined ? l10n.t('not fetched yet') : l10n.t('fetched {0}', ago(time));
}

/** What the title says about the user's changes. It has to fit on one line, or the rows would move as it appears. */
export function carriedText({ changed, inTheWay }: { changed: number; inTheWay: number }): string {
  if (inTheWay === 1) return l10n.t('1 changed file is in the way');
  if (inTheWay) return l10n.t('{0} changed files are in the way', count(inTheWay));
  return changed === 1 ? l10n.t('1 changed file comes along') : l10n.t('{0} changed files come along', count(changed));
}

/** The row that switches several repositories. */
export function switchAllText({
  branch,
  switches,
}: {
  readonly branch: string;
  readonly switches: readonly { readonly repository: { readonly name: string }; readonly action: Action }[];
}): RowText {
  const names = switches.map(({ repository: { name }, action }) =>
    action.kind === 'create' ? l10n.t('{0} (new, from {1})', name, action.start?.name ?? '') : name,
  );
  return {
    icon: 'repo',
    label: branch,
    description: l10n.t('Switch all {0} repositories that have it', switches.length),
    detail: names.join(', '),
  };
}
