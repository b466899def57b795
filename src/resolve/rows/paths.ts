// Finds a typed path among tracked files. A name that exists is literal, never a pattern.
import { posix } from 'node:path';
import type { Scope } from '../catalog';
import { type NameList, fold } from '../search/nameList';
import { search } from '../search/search';

/** One typed path, found. */
export interface FoundPath {
  readonly kind: 'file' | 'folder' | 'paths';
  readonly label: string;
  readonly pathspec: string;
}

/** Where files are looked for: the index, or a revision. */
export interface FileSource {
  readonly files: NameList;
  readonly rev?: string;
}

const MOST_FORMS = 100;
const ABSOLUTE = /^(?:[a-z]:)?\//i;
const MAGIC = /^:(?:\(((?:top|literal|glob|icase|exclude|,)*)\)|([/!^]+):?)(.*)$/s;

export function literalPath(path: string, kind: 'file' | 'folder'): FoundPath {
  return path === '' ? { kind, label: '.', pathspec: '.' } : { kind, label: path, pathspec: `:(literal)${path}` };
}

function stripRoot(path: string, root: string): string | undefined {
  const prefix = `${posix.normalize(root.replaceAll('\\', '/')).replace(/\/$/, '')}/`;
  const start = `${path}/`.slice(0, prefix.length);
  // Paths on a Windows drive or share ignore case, and Git Bash spells `C:/` as `/c/`.
  const onWindows = (text: string): string => text.toLowerCase().replace(/^([a-z]):/, '/$1');
  const same = root.startsWith('/') ? start === prefix : onWindows(start) === onWindows(prefix);
  return same ? path.slice(prefix.length) : undefined;
}

/** `path` relative to the root, read from `base`. Undefined when it leads out of the repository. */
export function fromRoot(path: string, base: string, scope: Pick<Scope, 'roots' | 'folder'>): string | undefined {
  const fromFolder = /^\.\.?(\/|$)/.test(path);
  const joined = ABSOLUTE.test(path)
    ? scope.roots.map((root) => stripRoot(posix.normalize(path), root)).find((inside) => inside !== undefined)
    : posix.join(fromFolder ? scope.folder : base, path);
  if (joined === undefined || /^\.\.(\/|$)/.test(joined)) return undefined;
  return joined.replace(/\/$/, '').replace(/^\.$/, '');
}

/** Whether the text ends in the file's name and extension. `develop` may be a branch that is not fetched yet. */
export function endsInName(text: string, path: string): boolean {
  const name = fold(posix.basename(path));
  return name.includes('.') && `/${fold(text).replaceAll('\\', '/')}`.endsWith(`/${name}`);
}

/** The path as the list spells it, where the disk makes no difference between the two: in Unicode form, or in case. */
function inListedForm(path: string, files: NameList, onDisk: (name: string) => string): string {
  if (files.has(path)) return path;
  const depth = path.split('/').length;
  const forms = search(files, path, MOST_FORMS).map((name) => name.split('/', depth).join('/'));
  return forms.find((form) => form === path) ?? forms.find((form) => onDisk(form) === onDisk(path)) ?? path;
}

/** An absolute path is spelt as the editor or a shell has it. A typed one must match in case, as in git. */
function asListed(path: string, isAbsolute: boolean, files: NameList, scope: Scope): string {
  if (isAbsolute && scope.config.ignoreCase) return inListedForm(path, files, (name) => name.normalize().toLowerCase());
  const hasForms = scope.precomposes && path.normalize('NFC') !== path.normalize('NFD');
  return hasForms ? inListedForm(path, files, (name) => name.normalize()) : path;
}

/** A backslash is a letter, a Windows separator or a shell's escape, tried in that order. */
function spellings(word: string): string[] {
  return [...new Set([word, word.replaceAll('\\', '/'), word.replace(/\\(.)/g, '$1')])];
}

function readLiteral(word: string, base: string, { files }: FileSource, scope: Scope): FoundPath | undefined {
  for (const spelling of spellings(word)) {
    const typed = fromRoot(spelling, base, scope);
    if (typed === undefined) continue;
    const path = asListed(typed, ABSOLUTE.test(spelling), files, scope);
    if (!spelling.endsWith('/') && files.has(path)) return literalPath(path, 'file');
    if (files.firstUnder(path) !== undefined) return literalPath(path, 'folder');
  }
  return undefined;
}

function readMagic(word: string): { magic: string[]; body: string } {
  const [, long, short = '', body = word] = MAGIC.exec(word) ?? [];
  return {
    magic: long?.split(',').filter(Boolean) ?? [...short].map((sign) => (sign === '/' ? 'top' : 'exclude')),
    body,
  };
}

async function readPattern(
  word: string,
  base: string,
  source: FileSource,
  scope: Scope,
): Promise<FoundPath | undefined> {
  if (!MAGIC.test(word) && !/[*?]|\[.+\]/.test(word)) return undefined;
  const { magic, body } = readMagic(word);
  // A workspace folder such as `app/[id]` is no part of the pattern.
  const plain = (folder: string): string => (magic.includes('literal') ? folder : folder.replace(/[*?[\\]/g, '\\$&'));
  const place = { roots: scope.roots, folder: plain(scope.folder) };
  for (const spelling of spellings(body)) {
    const path = fromRoot(spelling, magic.includes('top') ? '' : plain(base), place);
    if (path === undefined) continue;
    const pathspec = `:(${[...new Set(['top', ...magic])].join(',')})${path}`;
    if (magic.includes('exclude') || (await scope.lookup.matches(pathspec, source.rev))) {
      return { kind: 'paths', label: word, pathspec };
    }
  }
  return undefined;
}

/** Finds a typed path in any of the sources. A name that exists is literal, whatever signs it holds. */
export async function readPath(
  word: string,
  base: string,
  sources: readonly FileSource[],
  scope: Scope,
): Promise<FoundPath | undefined> {
  if (word === '' || word.includes('\0')) return undefined;
  let found = sources.map((source) => readLiteral(word, base, source, scope)).find(Boolean);
  for (const source of sources) found ??= await readPattern(word, base, source, scope);
  return found;
}
