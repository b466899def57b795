// One task's questions and answers. Planning starts over after every answer.
import { rm } from 'node:fs/promises';
import type { CatalogReader, LocalCatalog } from '../git/catalog/catalog';
import type { GitConfig } from '../git/commands/config';
import { makeScratchFolder } from '../git/commands/scratch';
import type { Git } from '../git/git';
import type { Backup } from './backup/format';
import type { SavedHead } from './change';
import { lockWorkTree } from './lock';
import { type Incidents, Stop } from './outcome';
import type { Choice, Question, Settings, User } from './user';

export interface Context {
  readonly git: Git;
  /** What the box has read for its rows serves the task too, for as long as it is still true. */
  readonly catalog: CatalogReader;
  readonly user: User;
  readonly settings: Settings;
}

/** HEAD, the local branches, and what is under way. */
export interface Now extends LocalCatalog {
  readonly head: SavedHead;
}

/** Files that keep being saved are given this many chances to stand still. */
const MOST_ATTEMPTS = 6;

/** Thrown to wait for the user or a remote without the work tree's lock. Planning starts over afterwards. */
class Wait extends Error {
  constructor(readonly waitFor: () => Promise<unknown>) {
    super();
  }
}

const filesOf = (question: Question): readonly string[] => ('files' in question ? question.files : []);

/**
 * One action in one repository. The repository can change while a question is open, so planning starts over after
 * every answer. Answers are remembered by what the user was shown: a pass that asks nothing new is up to date.
 */
export class Session implements Context {
  /** An answer may change how git is run from then on. */
  git: Git;
  readonly catalog: CatalogReader;
  readonly user: User;
  readonly settings: Settings;
  readonly backups: Backup[] = [];
  readonly incidents: Incidents = { copied: [], setAside: [], shortfalls: [] };
  /** The unsaved files that hold only what the merge editor put there. They are never saved. */
  mergeEditorText: readonly string[] = [];
  private readonly answers = new Map<string, unknown>();
  private readonly choices = new Map<Question['kind'], { files: Set<string>; choice: Choice; attempt: number }>();
  private readonly failures: string[] = [];
  private readonly scratchFolders: string[] = [];

  /** The steps that share a `group` are one entry in the history. */
  constructor(
    context: Context,
    readonly group: string,
  ) {
    ({ git: this.git, catalog: this.catalog, user: this.user, settings: this.settings } = context);
  }

  /** Counts from 0, and goes up whenever a write was taken back to be tried again. */
  get attempt(): number {
    return this.failures.length;
  }

  /** Whether to try again. A failure is final when it repeats itself, unless files were saved in between. */
  retry(cause: string, wasSaved = false): boolean {
    const isNew = !this.failures.includes(cause);
    return (isNew || wasSaved) && this.failures.push(cause) < MOST_ATTEMPTS;
  }

  /** Runs `work` under the work tree's lock, and again after each wait. */
  async run<T>(work: () => Promise<T>): Promise<T> {
    for (;;) {
      const release = await lockWorkTree(this.git, this.user);
      try {
        return await work().finally(() => this.removeScratchFolders().finally(release));
      } catch (error) {
        if (!(error instanceof Wait)) throw error;
        await error.waitFor();
      }
    }
  }

  /** For the files that a plan is to put in place. It goes when the plan has been applied or given up. */
  async scratchFolder(): Promise<string> {
    this.scratchFolders.push(await makeScratchFolder(this.git));
    return this.scratchFolders.at(-1)!;
  }

  async read(): Promise<Now> {
    const now = await this.catalog.readLocal();
    return { ...now, head: { ...now.head, detachedAt: now.detachedAt } };
  }

  readConfig(): Promise<GitConfig> {
    return this.catalog.config.current();
  }

  /** Does costly work once per `key`, or again if what it gave no longer `holds`. */
  async remember<T>(key: unknown, work: () => Promise<T>, holds?: (known: T) => Promise<boolean>): Promise<T> {
    const text = JSON.stringify(key);
    const isKnown = this.answers.has(text) && (!holds || (await holds(this.answers.get(text) as T)));
    if (!isKnown) this.answers.set(text, await work());
    return this.answers.get(text) as T;
  }

  waitFor(work: () => Promise<unknown>): never {
    throw new Wait(work);
  }

  /** Does interactive or online work once per `key`. */
  once<T>(key: unknown, work: () => Promise<T | undefined>): Promise<T> {
    return this.remember(key, () => this.waitFor(() => this.remember(key, async () => orCancel(await work()))));
  }

  /**
   * Asks once for each question and `stamp`, which stands for what the question does not show, such as the files' contents.
   * After a save during the write, or of the `unsaved` files, the answer still holds for the files that it listed.
   */
  async ask<C extends Choice>(question: Question<C>, stamp?: unknown): Promise<C> {
    const { unsaved = [] } = question;
    const files = filesOf(question);
    if (unsaved.length)
      this.waitFor(async () => {
        const choice = orCancel(await this.user.choose(question));
        await this.user.save(unsaved);
        this.choices.set(question.kind, { files: new Set(files), choice, attempt: -1 });
      });
    const earlier = this.choices.get(question.kind);
    const covers =
      earlier && earlier.attempt < this.attempt && files.length && files.every((f) => earlier.files.has(f));
    const standing = covers ? question.choices.find((choice) => choice === earlier.choice) : undefined;
    if (standing) return standing;
    const choice = await this.once([question, stamp], () => this.user.choose(question));
    this.choices.set(question.kind, { files: new Set(files), choice, attempt: this.attempt });
    return choice;
  }

  private async removeScratchFolders(): Promise<void> {
    for (const folder of this.scratchFolders.splice(0))
      await rm(folder, { recursive: true, force: true, maxRetries: 3 }).catch(() => undefined);
  }
}

export function orCancel<T>(answer: T | undefined): T {
  if (answer === undefined) throw new Stop({ kind: 'cancelled' });
  return answer;
}
