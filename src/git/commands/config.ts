// Reads git's configuration, and writes the repository's own.
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Config, Remote, Tracking } from '../../resolve/catalog';
import { type Git, withEnvironment } from '../git';
import { records } from '../records';

export interface GitConfig extends Config {
  readonly recurseSubmodules: boolean;
  readonly isSparse: boolean;
  readonly ignoresStat: boolean;
  /** Whether objects may be missing, and are downloaded when they are needed. */
  readonly isPartial: boolean;
  /** The names of those that change a file on its way into git. */
  readonly cleanFilters: readonly string[];
  /** The events of the hooks that are defined here, and not as files. */
  readonly hookEvents: readonly string[];
  /** The files it was, or could be, read from. */
  readonly sources: readonly string[];
  /** The last value of a key, spelt with its section and name in lower case. */
  get(key: string): string | undefined;
  /** The values of a key in the repository's own file. */
  local(key: string): readonly string[];
  /** The keys in that file. */
  readonly localKeys: readonly string[];
}

const isTrue = (value: string): boolean => !/^(false|no|off|0+|)$/i.test(value);

function possibleSources(git: Git): string[] {
  const { GIT_CONFIG_GLOBAL, XDG_CONFIG_HOME = join(homedir(), '.config') } = process.env;
  return [
    join(git.commonDir, 'config'),
    join(git.gitDir, 'config.worktree'),
    ...(GIT_CONFIG_GLOBAL ? [] : [join(homedir(), '.gitconfig'), join(XDG_CONFIG_HOME, 'git', 'config')]),
  ];
}

export interface Setting {
  readonly scope: string;
  readonly origin: string;
  readonly key: string;
  readonly value: string;
}

/** In the order that git reads them. */
export async function readSettings(git: Git): Promise<Setting[]> {
  const fields = records(await git.run(['config', '--list', '--show-scope', '--show-origin', '-z']));
  return Array.from({ length: fields.length / 3 }, (_, at) => {
    const [scope = '', origin = '', setting = ''] = fields.slice(at * 3, at * 3 + 3);
    const [key = '', ...lines] = setting.split('\n');
    return { scope, origin, key, value: lines.length ? lines.join('\n') : 'true' };
  });
}

export async function readConfig(git: Git): Promise<GitConfig> {
  const [values, local] = [new Map<string, string[]>(), new Map<string, string[]>()];
  const sources = new Set(possibleSources(git));
  let ownFile: string | undefined;
  for (const { scope, origin, key, value } of await readSettings(git)) {
    if (origin.startsWith('file:')) sources.add(resolve(git.root, origin.slice('file:'.length)));
    // The files that the repository's own includes are local too, and come after its first line.
    const isOwn = scope === 'local' && origin === (ownFile ??= origin);
    for (const map of isOwn ? [values, local] : [values]) map.set(key, [...(map.get(key) ?? []), value]);
  }
  const all = (key: string): string[] => values.get(key) ?? [];
  const get = (key: string): string | undefined => all(key).at(-1);
  const subsections = (pattern: RegExp): string[] => [
    ...new Set([...values.keys()].flatMap((key) => pattern.exec(key)?.[1] ?? [])),
  ];

  const rewrites = subsections(/^url\.(.+)\.insteadof$/).flatMap((base) =>
    all(`url.${base}.insteadof`).map((alias) => ({ alias, base })),
  );
  const withRewrites = (url: string): string[] => [
    url,
    ...rewrites.filter(({ alias }) => url.startsWith(alias)).map(({ alias, base }) => base + url.slice(alias.length)),
  ];
  const remotes = subsections(/^remote\.(.+)\.(?:url|fetch)$/).map((name): Remote => ({
    name,
    urls: all(`remote.${name}.url`).flatMap(withRewrites),
    refspecs: all(`remote.${name}.fetch`),
  }));
  const tracking = new Map<string, Tracking>();
  for (const branch of subsections(/^branch\.(.+)\.merge$/)) {
    const remote = get(`branch.${branch}.remote`);
    if (remote !== undefined) tracking.set(branch, { remote, merge: all(`branch.${branch}.merge`) });
  }
  const setupMerge = get('branch.autosetupmerge') ?? 'true';
  const ignoreCase = isTrue(get('core.ignorecase') ?? 'false');
  const refsAreFiles = !get('extensions.refstorage')?.startsWith('reftable');
  return {
    remotes,
    tracking,
    defaultRemote: get('checkout.defaultremote'),
    guess: isTrue(get('checkout.guess') ?? 'true'),
    autoSetupMerge:
      (['always', 'inherit', 'simple'] as const).find((mode) => mode === setupMerge) ??
      (isTrue(setupMerge) ? 'remote' : 'never'),
    autoSetupRebase: get('branch.autosetuprebase') ?? 'never',
    recurseSubmodules: isTrue(get('submodule.recurse') ?? 'false'),
    ignoreCase,
    disk: { ignoresCase: refsAreFiles && ignoreCase, isWindows: refsAreFiles && process.platform === 'win32' },
    isSparse: isTrue(get('core.sparsecheckout') ?? 'false'),
    ignoresStat: isTrue(get('core.ignorestat') ?? 'false'),
    isPartial: subsections(/^remote\.(.+)\.promisor$/).length > 0 || get('extensions.partialclone') !== undefined,
    hookEvents: subsections(/^hook\.(.+)\.event$/).flatMap((name) => all(`hook.${name}.event`)),
    cleanFilters: subsections(/^filter\.(.+)\.(?:clean|process)$/),
    sources: [...sources],
    get,
    localKeys: [...local.keys()],
    local: (key) => local.get(key.replace(/^[^.]+|[^.]+$/g, (part) => part.toLowerCase())) ?? [],
  };
}

export function branchOfKey(key: string): string | undefined {
  return /^branch\.(.+)\.[^.]+$/s.exec(key)?.[1];
}

export async function removeBranchSettings(git: Git, branch: string): Promise<void> {
  await git.run(['config', '--local', '--remove-section', `branch.${branch}`]);
}

/** Changes a key from the values `before` to the values `after`. */
export async function writeLocalValues(
  git: Git,
  key: string,
  before: readonly string[],
  after: readonly string[],
): Promise<void> {
  const onlyAdds = before.every((value, index) => after[index] === value);
  // 5: the key is not there.
  if (!onlyAdds) await git.run(['config', '--local', '--unset-all', key], { expect: [0, 5] });
  for (const value of after.slice(onlyAdds ? before.length : 0))
    await git.run(['config', '--local', '--add', key, value]);
}

/** The same work tree, with more settings. They go in the environment, since a value may be a secret, and need 2.31. */
export function withValues(git: Git, settings: readonly Pick<Setting, 'key' | 'value'>[]): Git {
  const first = Number(process.env.GIT_CONFIG_COUNT ?? 0);
  const env: NodeJS.ProcessEnv = { GIT_CONFIG_COUNT: `${first + settings.length}` };
  for (const [at, { key, value }] of settings.entries())
    Object.assign(env, { [`GIT_CONFIG_KEY_${first + at}`]: key, [`GIT_CONFIG_VALUE_${first + at}`]: value });
  return settings.length ? withEnvironment(git, env) : git;
}
