import type { Remote } from '../catalog';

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
