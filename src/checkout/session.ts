// One task's questions and answers. Planning starts over after every answer.
import { type GitConfig, readConfig } from '../git/commands/config';
import type { Git } from '../git/git';
import type { Backup } from './backup/format';
import { lockWorkTree } from './lock';
import { type Outcome, Stop, refuse } from './outcome';
import type { Choice, Question, Settings, User } from './user';

export interface Context {
  readonly git: Git;
  readonly user: User;
  readonly settings: Settings;
}

/** Everything has been checked and asked; calling it writes. */
export type Plan = () => Promise<Outcome>;

/** Files that keep being saved are given this many chances to stand still. */
const MOST_ATTEMPTS = 6;

class Replan extends Error {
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
export class Session implements Context {
  readonly git: Git;
  readonly user: User;
  readonly settings: Settings;
  readonly backups: Backup[] = [];
  /** Files whose other version went to Recover…, because they were saved while the action ran. */
  readonly setAside = new Set<string>();
  private readonly answers = new Map<string, unknown>();
  private readonly choices = new Map<Question['kind'], { files: ReadonlySet<string>; choice: Choice }>();
  private attempts = 1;
  private config?: Promise<GitConfig>;

  /** Backups that share a `group` are undone together. */
  constructor(
    context: Context,
    readonly group: string,
  ) {
    ({ git: this.git, user: this.user, settings: this.settings } = context);
  }

  /** Plans, and perhaps writes, under the work tree's lock. The lock is not held while the user or a remote is awaited. */
  async run<T>(work: () => Promise<T>): Promise<T> {
    for (;;) {
      const release = await lockWorkTree(this.git, this.user);
      this.config = undefined;
      try {
        return await work().finally(release);
      } catch (error) {
        if (!(error instanceof Replan)) throw error;
        await error.first?.();
      }
    }
  }

  /** Git's settings, read once in each pass. */
  readConfig(): Promise<GitConfig> {
    return (this.config ??= readConfig(this.git));
  }

  /** Call after changing the repository during planning, or to do something slow `first`. */
  replan(first?: () => Promise<unknown>): never {
    throw new Replan(first);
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
    const files = filesOf(question);
    const earlier = this.attempts > 1 ? this.choices.get(question.kind) : undefined;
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
