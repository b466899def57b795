import type { Start, Upstream } from '../action';
import type { Config, Tracking } from '../catalog';
import { sourceOf } from './refspec';
import type { Options } from '../request';

export const HEADS = 'refs/heads/';

/** `branch.*.merge` may be a short name. */
export function fullBranchRef(name: string): string {
  return name.startsWith('refs/') ? name : HEADS + name;
}

/** For `branch.autoSetupRebase`, git counts every inherited upstream as remote. */
export function asUpstream(tracking: Tracking, config: Config, inherited = false): Upstream {
  const place = tracking.remote === '.' && !inherited ? 'local' : 'remote';
  return { ...tracking, rebase: ['always', place].includes(config.autoSetupRebase) };
}

/** The remotes that fetch into `ref`, the default remote first. */
export function originsOf(ref: string, config: Config): Tracking[] {
  return config.remotes
    .flatMap((remote) => {
      const source = sourceOf(remote, ref);
      return source === undefined ? [] : [{ remote: remote.name, merge: [source] }];
    })
    .sort((a, b) => Number(b.remote === config.defaultRemote) - Number(a.remote === config.defaultRemote));
}

/** What git would have a new branch track. There are several answers where remotes share a ref, and git refuses. */
export function upstreamsFor(branch: string, start: Start, track: Options['track'], config: Config): Upstream[] {
  const mode = track ?? config.autoSetupMerge;
  const local = start.rev.startsWith(HEADS) ? start.rev.slice(HEADS.length) : undefined;
  const origins = originsOf(start.rev, config);
  const choose = (): Tracking[] => {
    switch (mode) {
      case false:
      case 'never':
        return [];
      case 'remote':
        return origins;
      case 'simple':
        return origins.filter((origin) => origin.merge[0] === HEADS + branch);
      case 'inherit':
        return [config.tracking.get(local ?? '') ?? []].flat();
      case 'always':
      case 'direct':
        return origins.length || local === undefined ? origins : [{ remote: '.', merge: [start.rev] }];
    }
  };
  return choose()
    .filter(({ remote, merge }) => remote !== '.' || !merge.includes(HEADS + branch))
    .map((tracking) => asUpstream(tracking, config, mode === 'inherit'));
}
