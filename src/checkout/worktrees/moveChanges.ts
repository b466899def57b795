// Plans the first half of taking changes along to a new worktree: they are left here. That worktree then restores them.
import { basename } from 'node:path';
import type { Outcome } from '../outcome';
import { commitOf, headName, ofKind } from '../change';
import { planFiles } from '../edits/planFiles';
import type { Plan } from '../plan';
import type { Session } from '../session';
import { planAbort } from '../switch/abort';

export async function planStashFor(session: Session, path: string): Promise<Plan | Outcome> {
  const now = await session.read();
  const { head, operation } = now;
  // What a merge has staged is not the user's to take along.
  const abort = operation && (await planAbort(session, now, operation));
  if (abort) return abort;
  const [commit, name] = [commitOf(head), headName(head)];
  const diff = { from: commit, to: commit, changes: new Map(), labels: { target: name, base: name } };
  const planned = await planFiles(session, {
    from: head,
    name: basename(path),
    options: { leave: true },
    diff,
    changes: [],
  });
  if (!('news' in planned)) return planned;
  const { changes, snapshot, news } = planned;
  if (!ofKind('stash', changes).length) return { kind: 'unchanged' };
  const label = { kind: 'moveChanges', target: path, count: news.edits!.files.length } as const;
  return { label, head, changes, snapshot, outcome: { kind: 'changesMoved', path } };
}
