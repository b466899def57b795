// A HEAD or a current branch whose file a crash left empty or full of zeros. Git will neither read nor write such a
// ref, so this is the one place where refs are handled as files. Reftable has no such state.
import { readFile, readdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join, resolve, sep } from 'node:path';
import type { Head } from '../../resolve/catalog';
import type { Git } from '../git';
import { exists } from './operation';

type Folders = Pick<Git, 'gitDir' | 'commonDir'>;

export interface Damage {
  readonly file: string;
  /** Undefined if HEAD itself is damaged. */
  readonly branch?: string;
  /** Where the reflog last saw it. */
  readonly last?: Head;
}

const BLANK = /^[\s\0]*$|^0{40,64}\s*$/;
const readText = (file: string): Promise<string | undefined> => readFile(file, 'utf8').catch(() => undefined);

/** Latest first. This reads the file, since git does not run with a damaged HEAD. The crash may have cut the last entry short. */
async function readReflog(file: string): Promise<{ oid: string; message: string }[]> {
  const entries = [...((await readText(file)) ?? '').matchAll(/^\0*\w+ (\w{40,64}) [^\t\n]*\t?(.*)\n/gm)];
  return entries
    .map(([, oid = '', message = '']) => ({ oid, message }))
    .filter(({ oid }) => !BLANK.test(oid))
    .reverse();
}

/** The branch of the last checkout, if HEAD has kept step with it since; else HEAD's last commit. */
async function findLastHead({ gitDir, commonDir }: Folders): Promise<Head | undefined> {
  const entries = await readReflog(join(gitDir, 'logs', 'HEAD'));
  const oid = entries[0]?.oid;
  const named = entries.flatMap(({ message }) => /^checkout: moving from \S+ to (\S+)$/.exec(message)?.[1] ?? []);
  const logs = join(commonDir, 'logs', 'refs', 'heads');
  // Without any checkout, it is still on the branch that it started with.
  for (const branch of named.length ? named.slice(0, 1) : await readdir(logs, { recursive: true }).catch(() => [])) {
    if (oid && (await readReflog(join(logs, branch)))[0]?.oid === oid)
      return { branch: branch.replaceAll(sep, '/'), oid };
  }
  return oid ? { oid } : undefined;
}

export async function findDamage(folders: Folders): Promise<Damage | undefined> {
  const headFile = join(folders.gitDir, 'HEAD');
  const head = await readText(headFile);
  if (head !== undefined && BLANK.test(head)) return { file: headFile, last: await findLastHead(folders) };
  const branch = /^ref: refs\/heads\/(.+)/.exec(head ?? '')?.[1];
  if (branch === undefined) return undefined;
  const file = join(folders.commonDir, 'refs', 'heads', branch);
  if (!BLANK.test((await readText(file)) ?? 'packed or unborn')) return undefined;
  const [own] = await readReflog(join(folders.commonDir, 'logs', 'refs', 'heads', branch));
  const oid = (own ?? (await readReflog(join(folders.gitDir, 'logs', 'HEAD')))[0])?.oid;
  return { file, branch, last: oid ? { branch, oid } : undefined };
}

/** The git directories at or above a folder, for when git does not see a repository there. */
export async function findGitFolders(folder: string): Promise<Folders | undefined> {
  const dotGit = join(folder, '.git');
  if (!(await exists(dotGit))) return dirname(folder) === folder ? undefined : findGitFolders(dirname(folder));
  const gitDir = resolve(folder, /^gitdir: (.+)/.exec((await readText(dotGit)) ?? '')?.[1] ?? dotGit);
  return { gitDir, commonDir: resolve(gitDir, (await readText(join(gitDir, 'commondir')))?.trim() ?? '') };
}

/** Writes what the reflog last saw. A branch without one loses its file, so that git can leave it. */
export async function repair({ file, branch, last }: Damage): Promise<void> {
  if (!last) return rm(file);
  const content = branch === undefined && last.branch !== undefined ? `ref: refs/heads/${last.branch}` : last.oid;
  // Renamed into place as git does it, which changes the folder's time for all who watch that.
  await writeFile(`${file}.lock`, `${content}\n`, { flush: true });
  await rename(`${file}.lock`, file);
}
