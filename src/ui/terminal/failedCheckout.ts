// Finds the checkout on a failed command line, and what the box could do about it. It only reads, and never fetches.
import { realpath } from 'node:fs/promises';
import { relative, sep } from 'node:path';
import type { CatalogReader } from '../../git/catalog/catalog';
import { DeletedSearch } from '../../git/catalog/deletedSearch';
import { type Git, offline } from '../../git/git';
import type { Scope } from '../../resolve/catalog';
import { quote } from '../../resolve/parse/words';
import type { Diagnosis } from '../text/rescueText';
import { expandAliases, readGitCalls } from './commandLine';
import { diagnose } from './diagnose';

interface FailedCheckout {
  readonly root: string;
  /** Where git ran, relative to the root. */
  readonly folder: string;
  readonly text: string;
  readonly diagnosis: Diagnosis;
}

/** The repository that holds a folder, if one does. */
export type Opener = (folder: string) => Promise<{ readonly git: Git; readonly catalog: CatalogReader } | undefined>;

/** The editor's rules for new names are not git's. */
const ANY_NAME = { prefix: '', whitespace: '-', pattern: '' };

export async function findFailedCheckout(line: string, cwd: string, open: Opener): Promise<FailedCheckout | undefined> {
  for (const call of readGitCalls(line, cwd)) {
    const repository = await open(await realpath(call.folder));
    if (!repository) return undefined;
    const { catalog } = repository;
    const git = offline(repository.git);
    const config = await catalog.config.current();
    const checkout = expandAliases(call, git.root, (name) => config.get(`alias.${name.toLowerCase()}`));
    if (!checkout) continue;

    const folder = relative(git.root, await realpath(checkout.folder)).replaceAll(sep, '/');
    const names = await catalog.read('all');
    const search = new DeletedSearch(git);
    await Promise.allSettled([search.loadBranches(names), search.loadFiles(names)]);
    const deleted = search.known(names);
    const scope: Scope = { ...names, roots: [git.root], folder, naming: ANY_NAME, onServer: [], deleted };
    // The whole command, so that the box reads the name as one that the user knows.
    const text = ['git', ...checkout.words].map(quote).join(' ');
    const diagnosis = await diagnose(git, text, scope);
    if (diagnosis) return { root: git.root, folder, text, diagnosis };
  }
  return undefined;
}
