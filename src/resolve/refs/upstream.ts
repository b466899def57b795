// Maps refs through fetch refspecs, and says what a branch tracks or would track.
import type { Start, Upstream } from '../action';
import type { Config, Remote, Tracking } from '../catalog';
import type { Options } from '../command';

interface Mapping {
  readonly source: string;
  readonly destination: string;
}

function mappings(remote: Remote): Mapping[] {
  return remote.refspecs.flatMap((refspec) => {
    const [source = '', destination] = refspec.replace(/^\+/, '').split(':');
    return destination && !source.startsWith('^') ? [{ source, destination }] : [];
  });
}

/** What `name` becomes if it fits `from`. Each side has at most one `*`, which may stand anywhere and span slashes. */
function translate(name: string, from: string, to: string): string | undefined {
  const [before = '', after] = from.split('*');
  if (after === undefined) return name === from ? to : undefined;
  if (name.length < before.length + after.length || !name.startsWith(before) || !name.endsWith(after)) return undefined;
  return to.replace('*', () => name.slice(before.length, name.length - after.length));
}

/** Whether a negative refspec keeps the remote's `source` from being fetched. */
export function isExcluded(remote: Remote, source: string): boolean {
  return remote.refspecs.some((refspec) => refspec.startsWith('^') && translate(source, refspec.slice(1), '') === '');
}

/** Where the remote's ref `source` would be stored here. Like git's guess, this does not look at negative refspecs. */
export function destinationsOf(remote: Remote, source: string): string[] {
  const all = mappings(remote).flatMap((mapping) => translate(source, mapping.source, mapping.destination) ?? []);
  return [...new Set(all)];
}

/** The remote's ref that is fetched into `ref`. */
export function sourceOf(remote: Remote, ref: string): string | undefined {
  const sources = mappings(remote).flatMap((mapping) => translate(ref, mapping.destination, mapping.source) ?? []);
  return sources.some((source) => isExcluded(remote, source)) ? undefined : sources[0];
}

/** Where a fetch stores the remote's ref `source`, if it takes it at all. */
export function fetchedInto(remote: Remote, source: string): string | undefined {
  return isExcluded(remote, source) ? undefined : destinationsOf(remote, source)[0];
}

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

/** The likeliest first: any that is `preferred`, the default remote, origin, upstream, and the rest as configured. */
export function remotesInOrder({ remotes, defaultRemote }: Config, ...preferred: (string | undefined)[]): Remote[] {
  const first = [...preferred, defaultRemote, 'origin', 'upstream'];
  const rank = ({ name }: Remote): number => (first.includes(name) ? first.indexOf(name) : first.length);
  return remotes.toSorted((a, b) => rank(a) - rank(b));
}

/** The remotes that fetch into `ref`. */
export function originsOf(ref: string, config: Config): Tracking[] {
  return remotesInOrder(config).flatMap((remote) => {
    const source = sourceOf(remote, ref);
    return source === undefined ? [] : [{ remote: remote.name, merge: [source] }];
  });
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

/** The ref here that mirrors a branch's upstream. */
export function upstreamRef(branch: string, config: Config): string | undefined {
  const tracking = config.tracking.get(branch);
  if (!tracking) return undefined;
  const source = fullBranchRef(tracking.merge[0]!);
  const remote = config.remotes.find(({ name }) => name === tracking.remote);
  return tracking.remote === '.' ? source : remote && fetchedInto(remote, source);
}

export function shortRefName(ref: string): string {
  return ref.replace(/^refs\/(heads\/|remotes\/)?/, '');
}
