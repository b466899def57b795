// The wording of rows that move HEAD.
import { basename } from 'node:path';
import { l10n } from 'vscode';
import type {
  Create,
  Destination,
  FetchStep,
  Landing,
  MoveOptions,
  Start,
  Steps,
  Upstream,
} from '../../resolve/action';
import type { Candidate, Resolution } from '../../resolve/candidate';
import type { Catalog } from '../../resolve/catalog';
import { shortRefName } from '../../resolve/refs/upstream';
import { countCommits } from './format';

function upstreamName({ remote, merge }: Upstream, branch: string): string {
  const name = merge.map((ref) => ref.replace(/^refs\/heads\//, '')).join(', ');
  return remote === '.' ? name : name === branch ? remote : `${remote}/${name}`;
}

function switchText(branch: string, label: string, options: MoveOptions, catalog: Catalog): string {
  const worktree = options.ignoreOtherWorktrees ? undefined : catalog.worktrees.get(branch);
  if (branch === catalog.head.branch) return options.force ? l10n.t('Stay on this branch') : l10n.t('Current branch');
  if (!worktree) return label === branch ? l10n.t('Switch to local branch') : l10n.t('Switch to {0}', branch);
  return worktree.missing
    ? l10n.t('Checked out in a worktree whose folder is gone')
    : l10n.t('Checked out in worktree {0}', basename(worktree.path));
}

function detachText({ kind }: Start): string {
  return kind === 'tag' ? l10n.t('Checkout tag (detached)') : l10n.t('Checkout commit (detached)');
}

function createText({ kind, branch, start, upstream, fetchesStart, movesCommits }: Create, label: string): string {
  const tracked = upstream && upstreamName(upstream, branch);
  if (!start) return l10n.t('Create branch');
  if (movesCommits) return l10n.t('Create branch, moving {0} off {1}', countCommits(movesCommits.count), start.name);
  if (fetchesStart) return l10n.t('Create branch from {0}, fetched first', start.name);
  if (kind === 'reset') {
    return tracked
      ? l10n.t('Reset {0} to {1} and switch, tracking {2}', branch, start.name, tracked)
      : l10n.t('Reset {0} to {1} and switch', branch, start.name);
  }
  if (label === branch && label !== start.name) {
    if (tracked === start.name) return l10n.t('Create branch from {0}, tracking it', start.name);
    if (tracked) return l10n.t('Create branch from {0}, tracking {1}', start.name, tracked);
    return start.kind === 'remote'
      ? l10n.t('Create branch from {0}, without tracking', start.name)
      : l10n.t('Create branch from {0}', start.name);
  }
  if (tracked) return l10n.t('Create {0} tracking {1}', branch, tracked);
  if (start.kind === 'tag') return l10n.t('Create {0} from this tag', branch);
  return start.kind === 'remote'
    ? l10n.t('Create {0} without tracking', branch)
    : l10n.t('Create {0} from {1}', branch, start.name);
}

const inOrder = (...steps: (string | undefined)[]): string => steps.filter(Boolean).join(' → ');

function landingText({ branch, detach, update }: Landing = {}): string {
  if (detach) return l10n.t('Checkout (detached)');
  if (update === 'reset') return branch ? l10n.t('Reset {0} to it', branch) : l10n.t('Reset its branch to it');
  return branch ? l10n.t('Checkout as {0}', branch) : l10n.t('Checkout');
}

function withLanding(fetch: string, landing: Landing | undefined): string {
  return inOrder(fetch, landingText(landing));
}

function fetchText({ remote, names, prune, tags, force }: FetchStep): string {
  if (names.length) return l10n.t('Fetch {0} from {1}', names.join(', '), remote);
  const extras = [prune && l10n.t('prune'), tags && (force ? l10n.t('replace moved tags') : l10n.t('all tags'))];
  const extra = extras.filter(Boolean).join(', ');
  return extra ? l10n.t('Fetch {0} ({1})', remote, extra) : l10n.t('Fetch {0}', remote);
}

export const fetchesText = (fetches: readonly FetchStep[]): string => inOrder(...fetches.map(fetchText));

function stepsText({ fetches, destination, pull }: Steps, label: string, catalog: Catalog): string {
  const fetched = fetches.map(fetchText);
  const upstream = pull && `${pull.remote}/${shortRefName(pull.merge[0]!)}`;
  const pulled = upstream && l10n.t('Fast-forward to {0}', upstream);
  if (destination.kind === 'fetchRef' && fetches.some(({ remote }) => remote === destination.remote)) {
    const { landing, name } = destination;
    const remote = destination.isOnAnyRemote ? l10n.t('any of them') : destination.remote;
    const isPlain = !landing.branch && !landing.detach;
    return inOrder(
      ...fetched,
      isPlain ? l10n.t('Checkout {0} from {1}', name, remote) : l10n.t('Find {0} on {1}', name, remote),
      isPlain ? undefined : landingText(landing),
    );
  }
  const move = destinationText(destination, label, catalog);
  const isUsual = move === l10n.t('Switch to local branch');
  const implied = pull && !fetches.length ? [l10n.t('Fetch {0}', upstream!)] : [];
  return inOrder(...fetched, ...implied, isUsual ? l10n.t('Switch') : move, pulled);
}

function destinationText(action: Destination, label: string, catalog: Catalog): string {
  switch (action.kind) {
    case 'switch':
      return switchText(action.branch, label, action.options, catalog);
    case 'detach':
      return detachText(action.start);
    case 'create':
    case 'reset':
      return createText(action, label);
    case 'orphan':
      return action.start
        ? l10n.t('Start {0} with no history and the files of {1}', action.branch, action.start.name)
        : l10n.t('Start {0} with no history and no files', action.branch);
    case 'reuse':
      return catalog.worktrees.has(action.branch)
        ? l10n.t('Tracked by {0}, which is checked out in another worktree', action.branch)
        : l10n.t('Switch to {0}, which tracks it', action.branch);
    case 'nameTaken':
      return l10n.t('Remote branch; {0} exists here, so you choose a name', action.holder);
    case 'newBranch':
      return action.start ? l10n.t('Name a new branch from {0}', action.start.name) : l10n.t('Name a new branch');
    case 'fetchBranch':
      return l10n.t('Fetch it from the server and create {0}', action.branch);
    case 'pullRequest':
      return withLanding(l10n.t('Fetch pull request {0} from {1}', action.number, action.remote), action.landing);
    case 'fetchRef':
      return withLanding(l10n.t('Fetch {0} from {1}', action.name, action.remote), action.landing);
    case 'steps':
      return stepsText(action, label, catalog);
  }
}

function withEditsOption(text: string, { force, merge, leave }: MoveOptions): string {
  if (leave) return l10n.t('{0}, leaving your changes here', text);
  if (force) return l10n.t('{0}, discarding all your changes', text);
  return merge ? l10n.t('{0}, bringing your changes along', text) : text;
}

function hasChangesWaiting(action: Destination, { waiting }: Catalog): boolean {
  if (action.kind === 'detach') return waiting.has(action.start.rev);
  return (action.kind === 'switch' || action.kind === 'reuse') && waiting.has(action.branch);
}

/** A plain switch, and among matches a remote branch that gets a local one of its name, are what a picker is for. */
function isObvious(
  action: Destination,
  { label, match }: Candidate,
  { meanings }: Resolution,
  catalog: Catalog,
): boolean {
  if (action.options.force || action.options.merge || action.options.leave) return false;
  if (action.kind === 'switch') {
    const isPlain = label === action.branch && label !== catalog.head.branch && !catalog.worktrees.has(label);
    return isPlain && (match !== 'exact' || meanings.length === 1);
  }
  if (action.kind !== 'create' || !action.upstream || match === 'exact' || match === 'offer') return false;
  const { branch, upstream } = action;
  return label === `${upstream.remote}/${branch}` && upstreamName(upstream, branch) === upstream.remote;
}

/** The row's own kind and effect, where that needs saying. */
export function moveText(action: Destination, row: Candidate, resolution: Resolution, catalog: Catalog): string {
  const effect =
    row.match === 'deletedBranch' ? l10n.t('Recreate deleted branch') : destinationText(action, row.label, catalog);
  const text = isObvious(action, row, resolution, catalog) ? '' : withEditsOption(effect, action.options);
  if (!hasChangesWaiting(action, catalog)) return text;
  return text ? l10n.t('{0} · changes waiting', text) : l10n.t('changes waiting');
}
