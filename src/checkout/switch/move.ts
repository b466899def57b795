// Plans the switch that a row asks for, and says what it comes to.
import { sameHead } from '../../git/commands/head';
import type { Destination } from '../../resolve/action';
import { HEADS } from '../../resolve/refs/upstream';
import { ofKind } from '../change';
import type { Plan } from '../plan';
import type { Moved, Outcome } from '../outcome';
import type { Session } from '../session';
import { findWayBack } from './arriving';
import { planRoute } from './route';
import { listMovedSubmodules, planSubmodules } from './submodules';
import { planSwitch } from './switch';
import { chooseTarget } from './target';

/** With `leave`, all changes are left where they are, in the way or not. */
export async function planMove(session: Session, destination: Destination, leave = false): Promise<Plan | Outcome> {
  const target = await chooseTarget(session, destination);
  const planned = await planRoute(session, target);
  const route = leave ? { ...planned, options: { ...planned.options, leave } } : planned;
  const { from, to, options, movedOff } = route;
  if (sameHead(from, to) && !options.force && !route.changes.length) return { kind: 'unchanged', head: from };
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
    isRequestCopy: ofKind('config', route.changes).some(
      ({ key, before, after: [ref] }) =>
        key.endsWith('.merge') && !before.length && ref?.startsWith('refs/') && !ref.startsWith(HEADS),
    ),
    movedOff,
    isBackFromConflicts: arriving && true,
    submodules: follows === undefined ? submodules.filter((submodule) => submodule.to) : [],
  };
  return { ...plan, changes: [...plan.changes, ...following], outcome };
}
