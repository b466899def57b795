// Whether a name is legal and free for a new branch.
import type { Branches, Naming } from '../catalog';
import type { NameProblem } from '../problem';
import { search } from '../search/search';

// The rules of `git check-ref-format --branch`, which cannot be asked on every keystroke.
// eslint-disable-next-line no-control-regex
const ILLEGAL = /[\x00-\x20\x7f~^:?*[\\]|\.\.|@\{|\/\/|\/\.|\.lock(?=\/|$)|^[-./]|[./]$|^(?:HEAD|@)$/;

export function isLegalName(name: string): boolean {
  return name !== '' && !ILLEGAL.test(name);
}

/** Device names, whatever their extension; signs that no file name can hold; and a dot that Windows would drop. */
const NOT_ON_WINDOWS = /(?<=^|\/)(?:con|prn|aux|nul|com[1-9]|lpt\d|conin\$|conout\$)(?=[./]|$)|[<>"|]|\.(?=\/)/i;
const NOT_IN_WINDOWS_PATHS = /[:?*\\\p{Cc}]|[. ](?=\/|$)/u;

export function fitsWindows(path: string): boolean {
  return !NOT_ON_WINDOWS.test(path) && !NOT_IN_WINDOWS_PATHS.test(path);
}

const MOST_TWINS = 50;

const selfAndParents = (name: string): string[] =>
  name.split('/').map((_, index, segments) => segments.slice(0, index + 1).join('/'));

/** A branch that has the name, or one of its folders, in another letter case, where the disk makes them one. */
function twinOf(name: string, { local, config }: Branches): { holder: string; spelling: string } | undefined {
  const onDisk = (text: string): string => text.normalize().toLowerCase();
  for (const part of config.disk.ignoresCase ? selfAndParents(name).reverse() : []) {
    const depth = part.split('/').length;
    for (const holder of [part, `${part}/`].flatMap((text) => search(local, text, MOST_TWINS))) {
      const theirs = holder.split('/', depth).join('/');
      if (theirs !== part && onDisk(theirs) === onDisk(part))
        return { holder, spelling: theirs + name.slice(part.length) };
    }
  }
  return undefined;
}

/** The branch that has `name`, or that blocks it: refs are paths, so `feat` and `feat/x` cannot both exist. */
export function holderOf(name: string, branches: Branches): string | undefined {
  const { local } = branches;
  return (
    selfAndParents(name).find((each) => local.has(each)) ?? local.firstUnder(name) ?? twinOf(name, branches)?.holder
  );
}

/** The name as the branches that exist spell its folders, if that is another, and free. */
export function respelt(name: string, branches: Branches): string | undefined {
  const spelling = twinOf(name, branches)?.spelling;
  return spelling === undefined || holderOf(spelling, branches) !== undefined ? undefined : spelling;
}

function fitsPattern(name: string, pattern: string): boolean {
  try {
    return new RegExp(pattern).test(name);
  } catch {
    // A broken setting is reported as a mismatch, which shows the pattern.
    return false;
  }
}

export function checkNewName(name: string, branches: Branches, pattern = ''): NameProblem | undefined {
  const { config } = branches;
  if (name === '') return { kind: 'emptyName' };
  const part = ILLEGAL.exec(name)?.[0];
  if (part !== undefined) return { kind: 'illegalName', name, part };
  const [unfit] = (config.disk.isWindows && NOT_ON_WINDOWS.exec(name)) || [];
  if (unfit !== undefined) return { kind: 'nameNotOnWindows', name, part: unfit };
  const holder = holderOf(name, branches);
  if (holder === name) return { kind: 'nameExists', name };
  if (holder !== undefined) return { kind: 'nameBlocked', name, holder, spelling: respelt(name, branches) };
  // Git takes these, and then reads `origin/x` as the new branch, and on Windows and macOS `head` as HEAD.
  const prefix = ['refs', ...config.remotes.map((remote) => remote.name)].find((each) => name.startsWith(`${each}/`));
  if (prefix !== undefined) return { kind: 'nameShadows', name, shadowed: `${prefix}/…` };
  if (/^(?:(?:fetch|orig|merge)_)?head$/i.test(name))
    return { kind: 'nameShadows', name, shadowed: name.toUpperCase() };
  return fitsPattern(name, pattern) ? undefined : { kind: 'nameOffPattern', name, pattern };
}

export function replaceWhitespace(text: string, naming: Naming): string {
  return text.trim().replace(/\s+/g, () => naming.whitespace);
}

/** The branch name that free text stands for. */
export function proposeName(text: string, naming: Naming): string {
  const name = replaceWhitespace(text, naming);
  return name.startsWith(naming.prefix) ? name : naming.prefix + name;
}
