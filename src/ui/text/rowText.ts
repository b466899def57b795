// The wording of rows, their sections and the picker's title.
import { l10n } from 'vscode';
import type { CommitSummary } from '../../git/commands/commits';
import type { Action } from '../../resolve/action';
import type { Candidate, Resolution } from '../../resolve/candidate';
import type { Catalog } from '../../resolve/catalog';
import type { RowText } from './escape';
import { ago, count, shortened } from './format';
import { moveText } from './moveText';
import { problemText } from './problemText';
import { type RestoreFacts, restoreDetail, restoreText } from './restoreText';

export interface RowFacts {
  readonly catalog: Catalog;
  readonly resolution: Resolution;
  readonly commit?: CommitSummary;
  readonly restore?: RestoreFacts;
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
/** Git's ways to name every file. */
const WHOLE_TREE = ['.', ':/'];

/** Holds the line's place until the commit is read, so that rows do not jump. */
const UNREAD = '\u00a0';

export function commitText(commit: CommitSummary | undefined): string {
  return commit ? `${ago(commit.time * 1000)} · ${commit.subject} · ${commit.oid.slice(0, 7)}` : UNREAD;
}

export function rowText(candidate: Candidate, { catalog, resolution, commit, restore }: RowFacts): RowText {
  const { effect, label } = candidate;
  const icon = ICONS[candidate.group];
  switch (effect.kind) {
    case 'explain': {
      const [cause, advice] = problemText(effect.problem);
      return { icon: 'warning', label: cause, detail: advice };
    }
    case 'fetch': {
      const remotes = effect.remote ?? catalog.config.remotes.map(({ name }) => name).join(', ');
      const description = resolution.meanings.length
        ? l10n.t('A branch of this name may exist on {0}', remotes)
        : l10n.t('Ask {0} for {1}', remotes, label);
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
    case 'preferRemote':
      return secondActionText(effect);
    case 'newBranch':
      return { icon, label: l10n.t('Create a branch…'), description: moveText(effect, label, catalog) };
    case 'pullRequest':
      return { icon: 'git-pull-request', label, description: moveText(effect, label, catalog) };
    default: {
      const hasCommit = candidate.group !== 'other' && effect.kind !== 'fetchBranch';
      return {
        icon,
        label,
        description: moveText(effect, label, catalog),
        detail: hasCommit ? commitText(commit) : undefined,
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
    case 'preferRemote':
      return { icon: 'star-empty', label: l10n.t('Always Prefer {0}', action.remote) };
    case 'restore':
      return { icon: 'checklist', label: l10n.t('Restore Only Some Parts…') };
    default:
      return { icon: 'debug-disconnect', label: l10n.t('Go Here Without a Branch') };
  }
}

export function sectionText({ match, group, effect }: Candidate): string {
  if (match === 'offer' || group === 'other') return '';
  if (effect.kind === 'pullRequest') return l10n.t('pull requests');
  if (match === 'recent') return l10n.t('recent');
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
  const shown = shortened(typed, LONGEST_TEXT_IN_TITLE);
  if (meanings.length > 1) return l10n.t('"{0}" has {1} meanings', shown, count(meanings.length));
  const isUnknown =
    typed !== '' && !meanings.length && candidates.every(({ match }) => match === 'offer' || match === 'typo');
  return isUnknown && candidates[0]?.effect.kind !== 'explain' ? l10n.t('Nothing is called "{0}"', shown) : undefined;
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
