// Finds the submodules whose address a switch has changed, and plans their sync.
import type { GitConfig } from '../../git/commands/config';
import { readAddresses } from '../../git/commands/submodules';
import type { Git } from '../../git/git';
import { commitOf } from '../change';
import type { Moved } from '../outcome';
import type { Plan } from '../plan';
import type { Session } from '../session';

export interface NewAddress {
  readonly name: string;
  readonly path: string;
  readonly url: string;
}

/** As in git, `../lib` is read from the address of the branch's remote, or of origin, or else from the work tree. */
function absolute(url: string, base: string): string {
  const [steps] = /^(?:\.\.?\/)+/.exec(url) ?? [];
  if (!steps) return url;
  let folder = base.replace(/[\\/]?$/, '/');
  for (const step of steps.split('/')) if (step === '..') folder = folder.replace(/[^\\/:]*[\\/]$/, '');
  return folder + url.slice(steps.length);
}

/** Those that are initialised here, and still have another address in git's settings. */
export async function findNewAddresses(
  git: Git,
  config: GitConfig,
  { from, head, changed }: Moved,
): Promise<NewAddress[]> {
  if (!changed.includes('.gitmodules')) return [];
  const [before, after] = await Promise.all([readAddresses(git, commitOf(from)), readAddresses(git, commitOf(head))]);
  const remote = config.tracking.get(head.branch ?? '')?.remote ?? 'origin';
  const base = config.get(`remote.${remote}.url`) ?? git.root;
  return after
    .filter(({ name, url }) => before.find((each) => each.name === name)?.url !== url)
    .map((each) => ({ ...each, url: absolute(each.url, base) }))
    .filter(({ name, url }) => ![undefined, url].includes(config.get(`submodule.${name}.url`)));
}

export async function planSync(session: Session, addresses: readonly NewAddress[]): Promise<Plan> {
  const { head, config } = await session.read();
  return {
    label: { kind: 'syncSubmodules', target: addresses.map(({ path }) => path).join(', ') },
    head,
    changes: addresses.map(({ name, path, url }) => {
      const key = `submodule.${name}.url`;
      return { kind: 'config', key, before: config.local(key), after: [url], submodule: path };
    }),
    outcome: { kind: 'done' },
  };
}
