// A switch from top to bottom: check, ask, back up, apply, verify.
import { pointHead, sameHead } from '../../git/commands/head';
import { runCheckoutHook } from '../../git/commands/hooks';
import { storeStash } from '../../git/commands/stash';
import { switchTo } from '../../git/commands/switch';
import { Output } from '../../git/runner';
import { commitOf } from '../backup/format';
import { releasedBy } from '../backup/rollbackRefs';
import { transaction } from '../backup/transaction';
import { type Plan, type Session, done } from '../session';
import { type FileWriter, SavedMeanwhile } from '../workTree/fileWriter';
import { writesBeforeSwitch } from '../workTree/inTheWay';
import { type PathWrite, replacedBy } from '../workTree/pathWrite';
import { holdsWork } from '../workTree/snapshot';
import { type Agreed, ask } from './ask';
import { check } from './check';
import { finish } from './finish';
import { type Route, type Target, planRoute, prepareRefs } from './route';
import { verify } from './verify';

export async function planSwitch(session: Session, route: Route): Promise<Plan> {
  const checked = await check(session, route);
  const agreed = await ask(session, checked);
  const clearing = writesBeforeSwitch(agreed.inTheWay, agreed.diff.changes, session.looksEdited);
  return backUp(session, agreed, clearing, async (writer) => {
    const output = await apply(session, agreed, clearing, writer);
    await verify(session, agreed, output);
    return finish(session, agreed, clearing, output);
  });
}

/** The switch that a row asks for. */
export async function planMove(session: Session, target: Target): Promise<Plan> {
  const { move, news } = target;
  const route = await planRoute(session, target);
  const { from, to, config } = route;
  if (sameHead(from, to) && !move.options.force && !config.length) return done({ kind: 'unchanged', head: from });
  const plan = await planSwitch(session, route);
  return async () => ({ ...(await plan()), ...news });
}

/** With nothing in the way, the backup only says where HEAD, the branches and the settings were. */
function backUp(
  session: Session,
  agreed: Agreed,
  clearing: readonly PathWrite[],
  write: (writer: FileWriter) => ReturnType<Plan>,
): Promise<Plan> {
  const { route, diff, inTheWay, bring, stash, dropped, stranded } = agreed;
  const { label, from, to, branches, config, stashes, undo } = route;
  const { snapshot, edited } = inTheWay;
  const replaced = new Set(replacedBy(clearing));
  const ignored = new Set(inTheWay.ignored);
  const written = [...(bring?.writes ?? []), ...(undo?.work.writes ?? [])].map(({ path }) => path);
  // Git and merges write over a deletion without a word.
  const deleted = [...written, ...diff.changes.keys()].filter(
    (path) => snapshot.state.has(path) && holdsWork(path, snapshot) && !snapshot.disk.hasFile(path),
  );
  const affected = {
    ...{ label, head: from, movedTo: to, branches, config, snapshot },
    stashes: [...stashes, ...(stash ? [{ ...stash, existed: false }] : [])],
    left: stash && edited.filter((path) => !ignored.has(path)),
    released: undo ? releasedBy({ head: from, target: to, branches }) : [dropped, stranded].flatMap((tip) => tip ?? []),
    brought: bring && stash ? true : undefined,
    replaced: [...replaced],
    paths: [...clearing.map(({ path }) => path), ...deleted],
    written,
    copied: diff.hidden?.filter((path) => !replaced.has(path) && !holdsWork(path, snapshot)),
  };
  return transaction(session, affected, write);
}

/** Clears the way, and has git switch. */
async function apply(
  session: Session,
  { route, stash, staysInPlace, hasHook }: Agreed,
  clearing: readonly PathWrite[],
  writer: FileWriter,
): Promise<Output> {
  const { git, user } = session;
  const { from, to, how, ref, options } = route;
  for (const each of [...route.stashes.filter(({ existed }) => !existed), ...(stash ? [stash] : [])])
    await storeStash(git, each);
  await prepareRefs(git, route);
  await writer.write(clearing);
  // What was checked holds only for the commit that it was checked on.
  if (!sameHead((await session.readPosition()).head, from)) throw new SavedMeanwhile(['HEAD']);
  if (staysInPlace) {
    await pointHead(git, from, to);
    return (hasHook && (await runCheckoutHook(git, route.position, to, 'branch'))) || new Output(0, [], '');
  }
  // On an unborn branch git would take the files that `--orphan` checked out for new ones.
  if (from.tree) await pointHead(git, from, { oid: from.tree });
  const output = await switchTo(git, { branch: to.branch, oid: commitOf(to) }, { ...options, how, ref });
  if (output.code === 0) await user.switched?.(to, ref);
  return output;
}
