// Turns typed text into ranked rows: read, look up, rank. It does no I/O but through the catalog's `Lookup`.
import type { Resolution } from './candidate';
import type { Scope } from './catalog';
import { read } from './read/read';
import { rank } from './rank';
import { lookUp } from './rows/lookUp';

/** Everything `text` could mean in a repository, best first. */
export async function resolve(text: string, scope: Scope): Promise<Resolution> {
  return rank(await lookUp(read(text), scope), scope);
}
