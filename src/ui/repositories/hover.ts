// The lines of the status bar's hover that take reading: the upstream, and what Undo would undo.
import { join } from 'node:path';
import { l10n } from 'vscode';
import { MANIFEST } from '../../checkout/backup/format';
import { findBackupsFolder } from '../../checkout/backup/location';
import { backupsIn } from '../../checkout/backup/store';
import type { Label } from '../../checkout/change';
import { findUndoable } from '../../checkout/undo/history';
import { Watched } from '../../git/catalog/watched';
import type { Git } from '../../git/git';
import { tipOf } from '../../resolve/refs/refs';
import { HEADS, shortRefName, upstreamRef } from '../../resolve/refs/upstream';
import { count } from '../text/format';
import { nextUndoText } from '../text/historyText';
import type { Repository } from './repository';

/** From what the box keeps in memory for its rows. */
async function upstreamLine({ catalog, details }: Repository): Promise<string | undefined> {
  const names = await catalog.read('refs');
  const { branch, oid } = names.head;
  if (branch === undefined || oid === undefined) return undefined;
  const ref = upstreamRef(branch, names.config);
  if (ref === undefined) return l10n.t('No upstream');
  const [name, other] = [shortRefName(ref), tipOf(ref, names)?.oid];
  if (other === undefined) return l10n.t('Upstream {0}: gone', name);
  if (other === oid) return l10n.t('Upstream {0}: up to date', name);
  const comparison = { ref: HEADS + branch, oid, other };
  await details.load({ commits: [], distances: [comparison], merges: [] });
  const distance = details.distance(comparison);
  return distance && l10n.t('Upstream {0}: {1} ahead, {2} behind', name, count(distance.ahead), count(distance.behind));
}

/** A large switch has a large manifest, which is not parsed again at every save. */
const undoables = new WeakMap<
  Git,
  Watched<{ readonly labels: readonly Label[]; readonly manifests: readonly string[] }>
>();

async function undoLine({ git }: Repository): Promise<string | undefined> {
  const folder = await findBackupsFolder(git);
  if (folder === undefined) return undefined;
  if (!undoables.has(git)) {
    const read = async (): Promise<{ labels: Label[]; manifests: string[] }> => ({
      manifests: (await backupsIn([folder])).slice(0, 1).map((latest) => join(latest, MANIFEST)),
      labels: (await findUndoable(git)).map(({ label }) => label),
    });
    undoables.set(git, new Watched({ paths: () => [folder], morePaths: ({ manifests }) => manifests, read }));
  }
  const { labels } = await undoables.get(git)!.current();
  return labels.length ? nextUndoText(labels) : undefined;
}

/** A line that cannot be read is left out. */
export async function readHoverLines(repository: Repository): Promise<string[]> {
  const lines = await Promise.all([upstreamLine, undoLine].map((read) => read(repository).catch(() => undefined)));
  return lines.filter((line) => line !== undefined);
}
