// Plans the switch that a row asks for, and says what it comes to.
import { sameHead } from '../../git/commands/head';
import type { Destination } from '../../resolve/action';
import { HEADS } from '../../resolve/refs/upstream';
import { type Change, ofKind } from '../change';
import { planForcedTags } from '../fetch/fetchSteps';
import type { Plan } from '../plan';
import type { Moved, Outcome } from '../outcome';
import type { Session } from '../session';
import { findWayBack } from './arriving';
import { type Target, planRoute } from './route';
import { filterToUpdate, listMovedSubmodules, planSubmodules } from './submodules';
import { planSwitch } from './switch';
import { chooseTarget } from './target';

interface Extras {
  /** All changes are left where they are, in the way or not. */
  readonly leave?: boolean;
  /** Further changes of the same step. */
  readonly also?: readonly Change[];
}

export async function planMove(session: Session, destination: Destination, leave = false): Promise<Plan | Outcome> {
  const tags = destination.kind === 'steps' && (await planForcedTags(session, destination.fetches));
  return tags || planMoveTo(session, await chooseTarget(session, destination), { leave });
}

export async function planMoveTo(
  session: Session,
  target: Target,
  { leave, also = [] }: Extras,
): Promise<Plan | Outcome> {
  const planned = await planRoute(session, target);
  const route = {
    ...planned,
    options: leave ? { ...planned.options, leave } : planned.options,
    changes: [...planned.changes, ...also],
  };
  const { from, to, options, movedOff } = route;
  if (sameHead(from, to) && !options.force && !route.changes.length)
    return { kind: 'unchanged', head: from, fetched: target.news?.fetched };
  const arriving = await findWayBack(session, route);
  const { news, ...plan } = await planSwitch(session, { ...route, arriving });
  if (!news) return plan;

  const follows = options.submodules ?? ((await session.readConfig()).recurseSubmodules || undefined);
  const submodules = listMovedSubmodules(plan.diff!);
  const following = follows ? await planSubmodules(session, submodules) : [];
  const wasMoved = ofKind('ref', route.changes).some(({ name, before }) => before && name === to.branch);
  const isStranded = ofKind('head', plan.changes)[0]?.strandsCommits;
  const outcome: Moved = {
    kind: 'moved',
    ...news,
    ...target.news,
    from,
    head: to,
    changed: [...plan.diff!.keys()],
    rewrote: route.dropsCommits ? 'reset' : isStranded ? 'detachedCommits' : wasMoved ? 'fastForward' : undefined,
    isPullRequestCopy: ofKind('config', route.changes).some(
      ({ key, before, after: [ref] }) =>
        key.endsWith('.merge') && !before.length && ref?.startsWith('refs/') && !ref.startsWith(HEADS),
    ),
    movedOff,
    isBackFromConflicts: arriving && true,
    submodules: follows === undefined ? await filterToUpdate(session.git, submodules) : [],
  };
  return { ...plan, changes: [...plan.changes, ...following], outcome };
}
