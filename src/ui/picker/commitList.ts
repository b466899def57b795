// "Show Commits": what a branch has beyond its base.
import { l10n, window } from 'vscode';
import { readTips } from '../../git/catalog/tips';
import { type Git, offline } from '../../git/git';
import type { Candidate } from '../../resolve/candidate';
import type { Scope } from '../../resolve/catalog';
import { baseBranches } from '../../resolve/refs/defaultBranch';
import { startAt, tipOf } from '../../resolve/refs/refs';
import { startOf } from '../../resolve/rows/secondActions';
import { isBranchRow } from '../actions/preview';
import { itemFor, oneLine } from '../text/escape';
import { ago, count, countCommits, shortened } from '../text/format';
import type { GoBack, Offer } from './rowItems';

const MOST_LISTED = 500;
const LONGEST_TITLE = 60;

/** Returns the hash of the commit that was chosen, if one was. */
async function pickCommit(git: Git, range: string, title: string): Promise<string | undefined> {
  const { lines } = await git.run(['rev-list', `--max-count=${MOST_LISTED}`, range, '--']);
  const commits = [...(await readTips(git, lines)).values()].map(({ oid, time, author, subject }) => ({
    ...itemFor({ icon: 'git-commit', label: subject, detail: [ago(time * 1000), author, oid.slice(0, 7)].join(' · ') }),
    hash: oid.slice(0, 12),
  }));
  const back = { ...itemFor({ icon: 'arrow-left', label: l10n.t('Back to the List') }), hash: undefined };
  const placeHolder =
    lines.length < MOST_LISTED
      ? l10n.t('Choose a commit to see its actions')
      : l10n.t('The newest {0}', count(MOST_LISTED));
  return (await window.showQuickPick([back, ...commits], { title, placeHolder, matchOnDetail: true }))?.hash;
}

/** A branch's base is the one that lacks the fewest of its commits. The default branch has none. */
export async function commitOffers(git: Git, row: Candidate, scope: Scope, goBack: GoBack): Promise<Offer[]> {
  const start = isBranchRow(row) ? startOf(row) : undefined;
  const tip = tipOf(start?.rev ?? '', scope)?.oid;
  const bases = baseBranches(scope).map(({ ref }) => ({ ref, oid: tipOf(ref, scope)?.oid }));
  if (!start || !tip || start.rev === bases[0]?.ref) return [];
  const counted = bases.flatMap(({ ref, oid }) =>
    oid && ref !== start.rev ? scope.lookup.distance(tip, oid).then(({ ahead }) => ({ ref, oid, ahead })) : [],
  );
  const [base] = (await Promise.all(counted)).sort((a, b) => a.ahead - b.ahead);
  if (!base) return [];
  const description = l10n.t('{0} beyond {1}', countCommits(base.ahead), startAt(base.ref, scope).name);
  const run = async (): Promise<void> =>
    goBack(
      await pickCommit(
        offline(git),
        `${base.oid}..${tip}`,
        oneLine(shortened(`${description} · ${start.name}`, LONGEST_TITLE)),
      ),
    );
  return [{ icon: 'git-commit', label: l10n.t('Show Commits'), description, run }];
}
