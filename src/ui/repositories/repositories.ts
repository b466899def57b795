// Follows which repositories are open, and which is active.
import { type Disposable, EventEmitter, type Uri, window } from 'vscode';
import { openGit } from '../../git/git';
import type { Launcher } from '../../git/runner';
import { type EditorRepository, type GitApi, type GitExtension, activateGitExtension } from './gitExtension';
import { type HeadState, Repository } from './repository';

/** The repositories that the built-in Git extension has open, and which of them is active. */
export class Repositories implements Disposable {
  extension?: GitExtension;
  api?: GitApi;
  private readonly opening = new Map<string, Promise<Repository | undefined>>();
  private readonly open = new Map<string, Repository>();
  private chosen?: Repository;
  private readonly listeners: Disposable[] = [];
  private readonly started: Promise<void>;
  private readonly changed = new EventEmitter<void>();
  private readonly opened = new EventEmitter<Repository>();
  private readonly moved = new EventEmitter<HeadState>();
  /** Fires when the active repository, or its state, may have changed. */
  readonly onDidChange = this.changed.event;
  readonly onDidOpen = this.opened.event;
  /** Fires when we have switched the active repository. */
  readonly onDidMove = this.moved.event;

  constructor(private readonly log: Launcher['log']) {
    this.listeners.push(
      this.changed,
      this.opened,
      this.moved,
      window.onDidChangeActiveTextEditor(() => this.followEditor()),
    );
    this.started = activateGitExtension().then(
      (extension) => {
        this.extension = extension;
        if (extension) this.listeners.push(extension.onDidChangeEnablement(() => this.connect()));
        this.connect();
      },
      // It is then reported as disabled.
      () => undefined,
    );
  }

  get all(): Repository[] {
    return [...this.open.values()].sort((a, b) => a.git.root.localeCompare(b.git.root));
  }

  get active(): Repository | undefined {
    return this.chosen ?? this.all[0];
  }

  set active(repository: Repository | undefined) {
    if (repository === this.chosen) return;
    this.chosen = repository;
    this.changed.fire();
  }

  get launcher(): Launcher | undefined {
    return this.api && { binary: this.api.git.path, networkEnv: this.api.git.env, log: this.log };
  }

  /** Waits for the first repository, or for the Git extension to finish looking. */
  async ready(): Promise<void> {
    await this.started;
    const { api } = this;
    if (api?.state === 'uninitialized' && !api.repositories.length) {
      const waits: Disposable[] = [];
      await new Promise((wake) => waits.push(api.onDidChangeState(wake), api.onDidOpenRepository(wake)));
      waits.forEach((wait) => void wait.dispose());
    }
    await Promise.all(this.opening.values());
  }

  at(root: Uri): Repository | undefined {
    return this.all.find((repository) => repository.pathOf(root) === '');
  }

  /** The innermost repository that holds `uri`. */
  containing(uri: Uri): Repository | undefined {
    return this.all.filter((repository) => repository.pathOf(uri) !== undefined).at(-1);
  }

  dispose(): void {
    [...this.listeners, ...this.open.values()].forEach((each) => void each.dispose());
  }

  private connect(): void {
    this.api = this.extension?.enabled ? this.extension.getAPI(1) : undefined;
    for (const key of this.opening.keys()) this.close(key);
    if (!this.api) return;
    this.listeners.push(
      this.api.onDidOpenRepository((inEditor) => this.add(inEditor)),
      this.api.onDidCloseRepository(({ rootUri }) => this.close(rootUri.toString())),
    );
    this.api.repositories.forEach((inEditor) => this.add(inEditor));
  }

  private add(inEditor: EditorRepository): void {
    const key = inEditor.rootUri.toString();
    if (this.opening.has(key)) return;
    const opening = openGit(this.launcher!, inEditor.rootUri.fsPath).then(
      (git) => {
        if (this.opening.get(key) !== opening) return undefined;
        const repository = new Repository(git, inEditor);
        repository.onDidChange(() => repository === this.active && this.changed.fire());
        repository.onDidMove((headState) => repository === this.active && this.moved.fire(headState));
        this.open.set(key, repository);
        this.opened.fire(repository);
        if (!this.chosen) this.followEditor();
        this.changed.fire();
        return repository;
      },
      // The log has git's message, and a command that needs the repository explains it.
      () => undefined,
    );
    this.opening.set(key, opening);
  }

  private close(key: string): void {
    const repository = this.open.get(key);
    repository?.dispose();
    this.open.delete(key);
    this.opening.delete(key);
    if (repository === this.chosen) this.chosen = undefined;
    this.changed.fire();
  }

  private followEditor(): void {
    const uri = window.activeTextEditor?.document.uri;
    this.active = (uri && this.containing(uri)) ?? this.chosen;
  }
}
