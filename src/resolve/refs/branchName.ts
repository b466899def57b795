// Whether a name is legal and free for a new branch.
import type { Naming } from '../catalog';
import type { NameProblem } from '../problem';
import type { NameList } from '../search/nameList';

// The rules of `git check-ref-format --branch`, which cannot be asked on every keystroke.
// eslint-disable-next-line no-control-regex
const ILLEGAL = /[\x00-\x20\x7f~^:?*[\\]|\.\.|@\{|\/\/|\/\.|\.lock(?=\/|$)|^[-./]|[./]$|^(?:HEAD|@)$/;

export function isLegalName(name: string): boolean {
  return name !== '' && !ILLEGAL.test(name);
}

/** The branch that has `name`, or that blocks it: refs are paths, so `feat` and `feat/x` cannot both exist. */
export function holderOf(name: string, local: NameList): string | undefined {
  const segments = name.split('/');
  const selfAndParents = segments.map((_, index) => segments.slice(0, index + 1).join('/'));
  return selfAndParents.find((each) => local.has(each)) ?? local.firstUnder(name);
}

function fitsPattern(name: string, pattern: string): boolean {
  try {
    return new RegExp(pattern).test(name);
  } catch {
    // A broken setting is reported as a mismatch, which shows the pattern.
    return false;
  }
}

export function checkNewName(name: string, local: NameList, pattern = ''): NameProblem | undefined {
  if (name === '') return { kind: 'emptyName' };
  const part = ILLEGAL.exec(name)?.[0];
  if (part !== undefined) return { kind: 'illegalName', name, part };
  const holder = holderOf(name, local);
  if (holder === name) return { kind: 'nameExists', name };
  if (holder !== undefined) return { kind: 'nameBlocked', name, holder };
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
