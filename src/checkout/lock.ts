// Lets one action at a time change a work tree, across windows and processes.
import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { lock } from 'proper-lockfile';
import { privateFolder } from '../git/commands/scratch';
import type { Git } from '../git/git';
import { messageOf, refuse } from './outcome';
import type { User } from './user';

/** The owner renews the lock every second, but another extension can hold its process up for much longer. */
const STALE_MS = 30_000;
/** The least that the library allows, for an owner that is known to be gone. */
const STALE_IF_DEAD_MS = 2000;
const RENEW_MS = 1000;
const PATIENCE_MS = STALE_MS + 5000;
const RETRY_MS = 50;

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

async function isOwnerDead(ownerFile: string): Promise<boolean> {
  const [pid, host] = (await readFile(ownerFile, 'utf8').catch(() => '')).split(' ');
  return host === hostname() && !isAlive(Number(pid));
}

/** Returns the way to release it. */
export async function lockWorkTree(git: Git, user: Pick<User, 'writing'>): Promise<() => Promise<void>> {
  const name = join(privateFolder(git), 'action');
  const ownerFile = `${name}.owner`;
  const tryLock = async (): Promise<(() => Promise<void>) | undefined> => {
    const stale = (await isOwnerDead(ownerFile)) ? STALE_IF_DEAD_MS : STALE_MS;
    // Losing the lock must not stop a write halfway, and no write replaces a file that it has not taken.
    const options = { realpath: false, stale, update: RENEW_MS, onCompromised: () => undefined };
    try {
      await mkdir(privateFolder(git), { recursive: true, mode: 0o700 });
      return await lock(name, options);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ELOCKED') return undefined;
      return refuse({ kind: 'backupFailed', detail: messageOf(error) });
    }
  };
  const wait = async (): Promise<() => Promise<void>> => {
    for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await setTimeout(RETRY_MS)) {
      const release = await tryLock();
      if (release) return release;
    }
    return refuse({ kind: 'busy' });
  };
  const release = (await tryLock()) ?? (await user.writing(wait));
  await writeFile(ownerFile, `${process.pid} ${hostname()}`).catch(() => undefined);
  return async () => {
    await rm(ownerFile, { force: true }).catch(() => undefined);
    await release().catch(() => undefined);
  };
}
