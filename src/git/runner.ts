// Starts git. Nothing else does, and no argument passes through a shell.
import { PassThrough, pipeline } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { hideCredentials } from './credentials';
import { useOwnProcessGroup } from './processGroup';
import { awaitTurn } from './turns';

export interface LogEntry {
  readonly folder: string;
  readonly command: string;
  readonly milliseconds: number;
  readonly code: number;
  readonly stderr: string;
}

/** How git is started, whatever the repository. */
export interface Launcher {
  readonly binary: string;
  /** Added for commands that reach a remote: the editor's credential prompts. */
  readonly networkEnv?: NodeJS.ProcessEnv;
  readonly log?: (entry: LogEntry) => void;
}

export interface RunOptions {
  readonly input?: Buffer | string;
  /** Exit codes that are answers. Any other throws. */
  readonly expect?: readonly number[] | 'any';
  readonly env?: NodeJS.ProcessEnv;
  /** For reads and fetches only: an interrupted write leaves a half-changed work tree. */
  readonly signal?: AbortSignal;
  /** Hooks and transport helpers can outlive git and keep its output open. */
  readonly startsPrograms?: boolean;
  /** In a partial clone, an object that is missing stays missing. Git may then fail. */
  readonly offline?: boolean;
  /** Takes the output as it comes, so that it is never held in memory. */
  readonly consume?: (stdout: AsyncIterable<Buffer>) => Promise<void>;
}

export const KILLED = -1;

export class Output {
  constructor(
    readonly code: number,
    readonly chunks: readonly Buffer[],
    readonly stderr: string,
  ) {}

  get bytes(): Buffer {
    return Buffer.concat(this.chunks);
  }

  /** Without the final line break. */
  get text(): string {
    return this.bytes.toString().replace(/\n$/, '');
  }

  get lines(): string[] {
    return this.text.split('\n').filter(Boolean);
  }
}

export class GitError extends Error {
  constructor(args: readonly string[], { code, stderr }: Output) {
    const command = args.find((arg) => /^[a-z-]+$/.test(arg) && !arg.startsWith('-')) ?? '';
    super(stderr || `git ${command}: ${code === KILLED ? 'killed' : code}`);
  }
}

/** Variables that would change what every pathspec of ours means. */
const PATHSPEC_VARIABLE = /^GIT_(LITERAL|GLOB|NOGLOB|ICASE)_PATHSPECS$/;
const OUTPUT_GRACE_MS = 250;

/** How long another program may hold the index before we say so. */
export const LOCK_PATIENCE_MS = 2000;
export const LOCK_RETRY_MS = 100;

export async function runGit(
  launcher: Launcher,
  folder: string,
  args: readonly string[],
  options: RunOptions = {},
): Promise<Output> {
  const deadline = Date.now() + LOCK_PATIENCE_MS;
  let output = await runOnce(launcher, folder, args, options);
  // Git dies before it changes anything, and the file's name is the same in every language.
  while (output.code === 128 && output.stderr.includes('index.lock') && Date.now() < deadline) {
    await setTimeout(LOCK_RETRY_MS);
    output = await runOnce(launcher, folder, args, options);
  }
  const { expect = [0] } = options;
  if (expect !== 'any' && !expect.includes(output.code)) throw new GitError(args, output);
  return output;
}

/** The second variable keeps an older git offline, which does not know the first. */
const OFFLINE = { GIT_NO_LAZY_FETCH: '1', GIT_ALLOW_PROTOCOL: 'none' };
/** Nobody sees the terminal that the editor was started from. */
const NO_TERMINAL = { GIT_TERMINAL_PROMPT: '0', SSH_ASKPASS_REQUIRE: 'force' };
const PROMPT_VARIABLE = /ASKPASS|IPC_HANDLE/;

function environmentFor(
  { networkEnv = {} }: Launcher,
  { env, startsPrograms, offline }: RunOptions,
): NodeJS.ProcessEnv {
  // LFS and partial clones sign in during a checkout. The editor's prompts only fill in where the user has none.
  const prompts = Object.entries(startsPrograms ? networkEnv : {}).filter(([key]) => PROMPT_VARIABLE.test(key));
  const own = Object.entries({ ...process.env, ...env, ...NO_TERMINAL, ...(offline && OFFLINE) }).filter(
    ([key]) => !PATHSPEC_VARIABLE.test(key),
  );
  return Object.fromEntries([...prompts, ...own]);
}

/** The one place that starts git. The user's environment, language included, reaches git and its hooks unchanged. */
async function runOnce(
  launcher: Launcher,
  folder: string,
  args: readonly string[],
  options: RunOptions,
): Promise<Output> {
  // Loaded here, so that a window without a repository never pays for it.
  const { simpleGit } = await import('simple-git');
  // Starting a process blocks for some milliseconds.
  await awaitTurn();
  options.signal?.throwIfAborted();
  const env = environmentFor(launcher, options);
  const started = performance.now();
  let output = new Output(KILLED, [], '');
  const git = simpleGit({
    baseDir: folder,
    binary: launcher.binary,
    completion: { onClose: true, onExit: options.startsPrograms ? OUTPUT_GRACE_MS : false },
    // simple-git's guards are for untrusted arguments. Ours are built from data, and the environment is the user's own.
    allowEnvironment: Object.keys(env),
    allowConfig: ['*'],
    unsafe: {
      allowUnsafeCustomBinary: true,
      allowAbbreviatedOptions: true,
      allowUnsafeConfigEnvCount: true,
      allowUnsafeConfigPaths: true,
    },
    // A Buffer even when empty, or standard input is never closed.
    input: () => Buffer.from(options.input ?? ''),
    // Its own verdict misses a failure that prints nothing. Emptying `stdOut` saves it from copying the output again.
    errors: (_error, { exitCode, stdOut, stdErr }) => {
      const code = typeof exitCode === 'number' ? exitCode : KILLED;
      output = new Output(code, stdOut.splice(0), hideCredentials(Buffer.concat(stdErr).toString().trim()));
      return undefined;
    },
  });
  useOwnProcessGroup(git, options.signal);
  let consuming: Promise<unknown> | undefined;
  git.outputHandler((_binary, stdout) =>
    queueMicrotask(() => {
      // simple-git waits 50 ms after a command that printed nothing; an empty chunk counts as printing.
      stdout.emit('data', Buffer.alloc(0));
      if (!options.consume) return;
      // simple-git's own listener would keep every chunk.
      const chunks = pipeline(stdout.removeAllListeners('data'), new PassThrough(), () => undefined);
      consuming = options.consume(chunks).finally(() => chunks.destroy());
      // Awaited below, once git has ended.
      consuming.catch(() => undefined);
    }),
  );
  await git.env(env).raw([...args]);
  await consuming;

  const { code, stderr } = output;
  const command = hideCredentials(['git', ...args].join(' '));
  launcher.log?.({ folder, command, milliseconds: Math.round(performance.now() - started), code, stderr });
  options.signal?.throwIfAborted();
  return output;
}
