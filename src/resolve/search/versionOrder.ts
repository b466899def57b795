// Reads a tag's name as a version in a series, such as `v1.10.0-rc.1` in `v`.

const DOTTED = /^(.*?)(\d+(?:\.\d+)+)(.*)$/;
const NUMBERED = /^(\D*)(\d+)([-_].*|)$/;
const NUMBER_WIDTH = 16;

interface Version {
  readonly series: string;
  /** Sorts as text in the order of the versions. */
  readonly key: string;
}

const padded = (text: string): string => text.replace(/\d+/g, (number) => number.padStart(NUMBER_WIDTH, '0'));

/** Tags are often not strict semantic versions (`2024.1`, `build-7`, `1.0rc2`), which is all that `semver` compares. */
export function versionOf(tag: string): Version | undefined {
  const [, series, numbers = '', suffix = ''] = DOTTED.exec(tag) ?? NUMBERED.exec(tag) ?? [];
  // In ASCII `!` < `#` < `.`: a prerelease, then its release, then a release with one more number.
  const mark = suffix === '' || suffix.startsWith('+') ? '#' : '!';
  return series === undefined ? undefined : { series, key: padded(numbers) + mark + padded(suffix) };
}
