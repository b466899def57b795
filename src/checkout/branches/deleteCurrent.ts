// Plans the deletion of the current branch: one step goes to the base branch, updates that, and deletes it.
import type { Destination } from '../../resolve/action';
import { defaultBranch } from '../../resolve/refs/defaultBranch';
import { startAt } from '../../resolve/refs/refs';
import { HEADS, asUpstream, originsOf } from '../../resolve/refs/upstream';
import { type Outcome, refuse } from '../outcome';
import type { Plan } from '../plan';
import type { Session } from '../session';
import { planMoveTo } from '../switch/move';
import { chooseTarget } from '../switch/target';
import { type Branch, askAboutDeletion, changesDeleting } from './deleteBranches';

async function findBase(session: Session, branch: string): Promise<Destination> {
  const catalog = await session.catalog.read('refs');
  const { name, ref, local } = defaultBranch(catalog) ?? refuse({ kind: 'branchStays', name: branch });
  if (local) return { kind: 'switch', branch: local.slice(HEADS.length), options: { pull: true } };
  const [origin] = originsOf(ref, catalog.config);
  const upstream = origin && asUpstream(origin, catalog.config);
  return { kind: 'create', branch: name, start: startAt(ref, catalog), upstream, fetchesStart: true, options: {} };
}

export async function planDeleteCurrent(session: Session, branch: Branch): Promise<Plan | Outcome> {
  const { head, config } = await session.read();
  if (head.oid !== branch.oid) return { kind: 'deleted', kept: [branch.name] };
  // The base is fetched first, since the branch may have been merged a moment ago.
  const target = await chooseTarget(session, await findBase(session, branch.name));
  if ('branch' in target.move && target.move.branch === branch.name) refuse({ kind: 'branchStays', name: branch.name });
  await askAboutDeletion(session, branch);
  const plan = await planMoveTo(session, target, { also: changesDeleting(branch, config) });
  return 'changes' in plan && plan.outcome ? { ...plan, label: { ...plan.label, kind: 'switchAndDelete' } } : plan;
}
