// One task's questions and answers. Planning starts over after every answer.
import type { Git } from '../git/git';
import type { Backup } from './backup/format';
import { type Outcome, Stop } from './outcome';
import type { Choice, Question, Settings, User } from './user';

export interface Context {
  readonly git: Git;
  readonly user: User;
  readonly settings: Settings;
}

/** Everything has been checked and asked; calling it writes. */
export type Plan = () => Promise<Outcome>;
export type Planner = (session: Session) => Promise<Plan>;

class Replan extends Error {}

/**
 * One action in one repository. The repository can change while a question is open, so planning starts over after
 * every answer. Answers are remembered by what the user was shown: a pass that asks nothing new is up to date.
 */
export class Session implements Context {
  readonly git: Git;
  readonly user: User;
  readonly settings: Settings;
  readonly backups: Backup[] = [];
  private readonly answers = new Map<string, unknown>();

  /** Backups that share a `group` are undone together. */
  constructor(
    context: Context,
    readonly group: string,
  ) {
    ({ git: this.git, user: this.user, settings: this.settings } = context);
  }

  async plan(planner: Planner): Promise<Plan> {
    for (;;) {
      try {
        return await planner(this);
      } catch (error) {
        if (!(error instanceof Replan)) throw error;
      }
    }
  }

  /** Call after changing the repository during planning. */
  replan(): never {
    throw new Replan();
  }

  /** Does slow or interactive work once per `key`. */
  async once<T>(key: unknown, work: () => Promise<T | undefined>): Promise<T> {
    const text = JSON.stringify(key);
    if (this.answers.has(text)) return this.answers.get(text) as T;
    this.answers.set(text, orCancel(await work()));
    return this.replan();
  }

  /** `stamp` stands for what the question does not spell out, such as the listed files' contents. */
  ask<C extends Choice>(question: Question<C>, stamp?: unknown): Promise<C> {
    return this.once([question, stamp], () => this.user.choose(question));
  }

  /** Asks again next time; for answers that are acted on during planning. */
  forget(question: Question, stamp?: unknown): void {
    this.answers.delete(JSON.stringify([question, stamp]));
  }
}

export function orCancel<T>(answer: T | undefined): T {
  if (answer === undefined) throw new Stop({ kind: 'cancelled' });
  return answer;
}

export function done(outcome: Outcome): Plan {
  return () => Promise.resolve(outcome);
}
