// The wording of rows, their sections and the picker's title.
import { l10n } from 'vscode';
import type { Distance } from '../../git/commands/commits';
import type { Action } from '../../resolve/action';
import type { Candidate, Resolution } from '../../resolve/candidate';
import type { Scope } from '../../resolve/catalog';
import { PAGE_SIZE } from '../../resolve/page';
import { MAX_TEXT_LENGTH } from '../../resolve/parse/parse';
import { withoutSecrets } from '../../resolve/paste/secrets';
import type { Tip } from '../../resolve/search/refList';
import type { RowText } from './escape';
import { ago, count, countCommits, shortened } from './format';
import { moveText } from './moveText';
import { problemText } from './problemText';
import { type RestoreFacts, restoreDetail, restoreText } from './restoreText';

export interface RefFacts {
  readonly commit?: Tip;
  /** From a local branch to its upstream. */
  readonly distance?: Distance;
  readonly isUpstreamGone?: boolean;
  /** Into the default branch. */
  readonly isMerged?: boolean;
}

export interface RowFacts extends RefFacts {
  readonly catalog: Scope;
  readonly resolution: Resolution;
  readonly restore?: RestoreFacts;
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
  other: 'add',
};
const LONGEST_TEXT_IN_TITLE = 40;
/** Text that is only half typed gets a prompt, not a warning. */
const UNFINISHED = ['unfinished', 'missingValue'];
/** Git's ways to name every file. */
const WHOLE_TREE = ['.', ':/'];

/** Holds the line's place until the commit is read, so that rows do not jump. */
const UNREAD = '\u00a0';

const joined = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join(' · ');

/** `matched` is the subject that the text found, which may be that of an earlier commit. */
export function commitText({ commit, catalog }: RowFacts, matched?: string): string | undefined {
  if (catalog.display?.details === false) return matched;
  if (commit && matched !== undefined && matched !== commit.subject)
    return joined(ago(commit.time * 1000), commit.author, matched);
  return commit ? joined(ago(commit.time * 1000), commit.author, commit.subject, commit.oid.slice(0, 7)) : UNREAD;
}

function standingText({ distance, isUpstreamGone, isMerged, catalog }: RowFacts): string {
  if (catalog.display?.details === false) return '';
  const { ahead = 0, behind = 0 } = distance ?? {};
  const arrows = [ahead && `↑${count(ahead)}`, behind && `↓${count(behind)}`].filter(Boolean).join(' ');
  return joined(arrows, isUpstreamGone && l10n.t('upstream gone'), isMerged && l10n.t('merged'));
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
    worktreeHasEdits !== undefined && (worktreeHasEdits ? l10n.t('Worktree has edits') : l10n.t('Worktree is clean'))
  );
}

export function rowText(candidate: Candidate, facts: RowFacts): RowText {
  const text = effectText(candidate, facts);
  const { leftOut = [] } = candidate;
  return leftOut.length ? { ...text, detail: l10n.t('Left out, and not run: {0}', leftOut.join(' · ')) } : text;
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
    case 'newWorktree':
    case 'deleteBranches':
    case 'preferRemote':
      return secondActionText(effect);
    case 'newBranch':
      return { icon, label: l10n.t('Create a branch…'), description: moveText(effect, candidate, resolution, catalog) };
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
        icon: candidate.match === 'deleted' ? 'history' : icon,
        label,
        description: joined(moveText(effect, candidate, resolution, catalog), !isStart && standingText(facts)),
        detail:
          joined(cautionText(isStart, candidate, facts), hasCommit && commitText(facts, candidate.subject)) ||
          undefined,
      };
    }
  }
}

export function secondActionText(action: Action): RowText {
  switch (action.kind) {
    case 'newBranch':
      return { icon: 'add', label: l10n.t('Create a Branch from Here…') };
    case 'newWorktree':
      return { icon: 'empty-window', label: l10n.t('Open in a New Worktree…') };
    case 'deleteBranches':
      return { icon: 'trash', label: l10n.t('Delete Branch') };
    case 'preferRemote':
      return { icon: 'star-empty', label: l10n.t('Always Prefer {0}', action.remote) };
    case 'restore':
      return { icon: 'checklist', label: l10n.t('Restore Only Some Parts…') };
    default:
      return { icon: 'debug-disconnect', label: l10n.t('Go Here Without a Branch') };
  }
}

export function sectionText({ match, group, effect, label }: Candidate): string {
  if (match === 'exact' && effect.kind === 'create' && effect.branch === label) return '';
  if (effect.kind === 'pullRequest') return l10n.t('pull requests');
  if (match === 'offer' || group === 'other') return '';
  if (effect.kind === 'fetchRef' || (effect.kind === 'steps' && match === 'exact')) return l10n.t('pasted steps');
  if (match === 'recent') return l10n.t('recent');
  if (match === 'waiting') return l10n.t('changes waiting');
  if (match === 'default') return l10n.t('default branch');
  if (match === 'commit') return l10n.t('by subject or author');
  if (match === 'mentioned') return l10n.t('named in the text');
  if (match === 'partial') return l10n.t('some of the words');
  if (match === 'deleted') return l10n.t('deleted');
  if (match === 'fuzzy') return l10n.t('scattered letters');
  if (match === 'typo') return l10n.t('Did you mean');
  const isFile = group === 'file' || group === 'folder' || group === 'paths';
  if (match !== 'exact' && match !== 'listed') return isFile ? l10n.t('similar files') : l10n.t('similar names');
  if (isFile) return l10n.t('files');
  return {
    branch: l10n.t('local branches'),
    remote: l10n.t('remote branches'),
    tag: l10n.t('tags'),
    ref: l10n.t('commits'),
    commit: l10n.t('commits'),
  }[group];
}

/** What the title says about the text in the box. */
export function summaryText(text: string, { meanings, candidates }: Resolution): string | undefined {
  const typed = text.trim();
  const shown = shortened(withoutSecrets(typed.slice(0, MAX_TEXT_LENGTH)), LONGEST_TEXT_IN_TITLE);
  if (meanings.length > 1) return l10n.t('"{0}" has {1} meanings', shown, count(meanings.length));
  const isUnknown =
    typed !== '' &&
    !meanings.length &&
    candidates.every(({ match }) => ['offer', 'typo', 'partial', 'fuzzy'].includes(match));
  return isUnknown && candidates[0]?.effect.kind !== 'explain' ? l10n.t('Nothing is called "{0}"', shown) : undefined;
}

/** The row that leads from the page `current` of the matches, or from the best few, to `page`. */
export function pageText(page: number, current: number | undefined): RowText {
  if (current === undefined)
    return { icon: 'unfold', label: l10n.t('Show all'), description: l10n.t('There are more') };
  return page > current
    ? { icon: 'arrow-down', label: l10n.t('Show more'), description: l10n.t('The next {0}', count(PAGE_SIZE)) }
    : { icon: 'arrow-up', label: l10n.t('Show earlier'), description: l10n.t('The previous {0}', count(PAGE_SIZE)) };
}

/** The row that switches several repositories, each given by its name. */
export function switchAllText(branch: string, switches: readonly { name: string; action: Action }[]): RowText {
  const names = switches.map(({ name, action }) =>
    action.kind === 'create' ? l10n.t('{0} (new, from {1})', name, action.start?.name ?? '') : name,
  );
  return {
    icon: 'repo',
    label: branch,
    description: l10n.t('Switch all {0} repositories that have it', switches.length),
    detail: names.join(', '),
  };
}
