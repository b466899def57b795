// One task's questions and answers. Planning starts over after every answer.
import { watchConfig, watchPosition } from '../git/catalog/position';
import type { Watched } from '../git/catalog/watched';
import type { GitConfig } from '../git/commands/config';
import type { Position } from '../git/commands/head';
import type { Git } from '../git/git';
import type { Backup } from './backup/format';
import { lockWorkTree } from './lock';
import { type Outcome, Stop, refuse } from './outcome';
import type { Choice, Question, Settings, User } from './user';
import type { Snapshot } from './workTree/snapshot';

export interface Context {
  readonly git: Git;
  readonly user: User;
  readonly settings: Settings;
  /** Git's settings, where the box has read them already. */
  readonly config?: Watched<GitConfig>;
}

/** Everything has been checked and asked; calling it writes. */
export type Plan = () => Promise<Outcome>;

/** Files that keep being saved are given this many chances to stand still. */
const MOST_ATTEMPTS = 6;

/** Starts planning over. Nothing has been written. */
export class Replan extends Error {
  /** `first` is done before planning starts over. */
  constructor(readonly first?: () => Promise<unknown>) {
    super();
  }
}

const filesOf = (question: Question): readonly string[] => ('files' in question ? question.files : []);

/**
 * One action in one repository. The repository can change while a question is open, so planning starts over after
 * every answer. Answers are remembered by what the user was shown: a pass that asks nothing new is up to date.
 */
export class Session {
  /** An answer may change how git is run from then on. */
  git: Git;
  readonly user: User;
  readonly settings: Settings;
  readonly backups: Backup[] = [];
  /** Files whose other version went to Recover…, because they were saved while the action ran. */
  readonly setAside = new Set<string>();
  /** The version of each file that the action itself has put in place. */
  readonly written = new Map<string, string>();
  /** Files that git called modified even as HEAD has them. */
  readonly looksEdited = new Set<string>();
  /** How much a switch looks at before git is started. It looks at more once git has refused. */
  looksAt: 'nothing' | 'files' | 'everything' = 'nothing';
  private readonly answers = new Map<string, unknown>();
  private readonly choices = new Map<Question['kind'], { files: ReadonlySet<string>; choice: Choice }>();
  private readonly positions = new Map<string, Watched<Position>>();
  private readonly config: Watched<GitConfig>;
  private attempts = 1;

  /** Backups that share a `group` are undone together. */
  constructor(
    context: Context,
    readonly group: string,
  ) {
    ({ git: this.git, user: this.user, settings: this.settings } = context);
    this.config = context.config ?? watchConfig(context.git);
  }

  /** Plans, and perhaps writes, under the work tree's lock. The lock is not held while the user or a remote is awaited. */
  async run<T>(work: () => Promise<T>): Promise<T> {
    for (;;) {
      const release = await lockWorkTree(this.git, this.user);
      try {
        return await work().finally(release);
      } catch (error) {
        if (!(error instanceof Replan)) throw error;
        await error.first?.();
      }
    }
  }

  readConfig(): Promise<GitConfig> {
    return this.config.current();
  }

  /** HEAD, and what `rev` leads to. */
  readPosition(rev?: string, type?: 'commit' | 'tree'): Promise<Position> {
    const key = rev === undefined ? ([...this.positions.keys()].at(-1) ?? '') : `${rev} ${type}`;
    if (!this.positions.has(key)) this.positions.set(key, watchPosition(this.git, rev, type));
    return this.positions.get(key)!.current();
  }

  /** Reads once per `key`, for as long as the files and the index that were looked at stay the same. */
  async reuse<T extends { readonly snapshot: Snapshot }>(key: unknown, read: () => Promise<T>): Promise<T> {
    const text = JSON.stringify(key);
    if (!(await (this.answers.get(text) as T | undefined)?.snapshot.isCurrent())) this.answers.set(text, await read());
    return this.answers.get(text) as T;
  }

  get hasRetried(): boolean {
    return this.attempts > 1;
  }

  /** Call after changing the repository during planning, or to do something slow `first`. */
  replan(first?: () => Promise<unknown>): never {
    throw new Replan(first);
  }

  /** Starts over, unless the switch looks at everything already. */
  lookAtEverything(): void {
    if (this.looksAt === 'everything') return;
    this.looksAt = 'everything';
    this.replan();
  }

  /** Starts over because files were saved during the write, which has been put back. */
  retry(files: readonly string[]): never {
    return this.attempts++ < MOST_ATTEMPTS ? this.replan() : refuse({ kind: 'keepsChanging', files });
  }

  noteSetAside(files: readonly string[]): void {
    for (const file of files) this.setAside.add(file);
  }

  /** Does costly work once per `key`, without planning again. */
  async remember<T>(key: unknown, work: () => Promise<T>): Promise<T> {
    const text = JSON.stringify(key);
    if (!this.answers.has(text)) this.answers.set(text, await work());
    return this.answers.get(text) as T;
  }

  /** Does interactive or online work once per `key`. */
  once<T>(key: unknown, work: () => Promise<T | undefined>): Promise<T> {
    return this.remember(key, () => this.replan(() => this.remember(key, async () => orCancel(await work()))));
  }

  /**
   * `stamp` stands for what the question does not spell out, such as the listed files' contents. A save during the write
   * does not reopen a question, unless it is to a file that was not listed.
   */
  async ask<C extends Choice>(question: Question<C>, stamp?: unknown): Promise<C> {
    // Look for a rebase under way first, or the user would be asked about its commits before hearing of it.
    if (this.looksAt === 'nothing' && ['detachedCommits', 'resetBranch'].includes(question.kind))
      this.lookAtEverything();
    const files = filesOf(question);
    const earlier = this.hasRetried ? this.choices.get(question.kind) : undefined;
    const stillHolds = question.choices.find((choice) => choice === earlier?.choice);
    if (stillHolds && files.length && files.every((file) => earlier!.files.has(file))) return stillHolds;
    const choice = await this.once([question, stamp], () => this.user.choose(question));
    this.choices.set(question.kind, { files: new Set(files), choice });
    return choice;
  }

  /** Asks again next time; for answers that are acted on during planning. */
  forget(question: Question, stamp?: unknown): void {
    this.answers.delete(JSON.stringify([question, stamp]));
    this.choices.delete(question.kind);
  }
}

export function orCancel<T>(answer: T | undefined): T {
  if (answer === undefined) throw new Stop({ kind: 'cancelled' });
  return answer;
}

export function done(outcome: Outcome): Plan {
  return () => Promise.resolve(outcome);
}
