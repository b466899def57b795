// One open repository: its catalog, settings and change events.
import { existsSync, realpathSync } from 'node:fs';
import { basename, isAbsolute, join, relative, sep } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import picomatch from 'picomatch';
import { Disposable, EventEmitter, RelativePattern, Uri, workspace } from 'vscode';
import type { SavedHead } from '../../checkout/change';
import type { Settings } from '../../checkout/user';
import { CatalogReader, type LocalState, type Stage, type StagedCatalog } from '../../git/catalog/catalog';
import { CommitDetails } from '../../git/catalog/commitDetails';
import { DeletedSearch } from '../../git/catalog/deletedSearch';
import { type Git, offline } from '../../git/git';
import type { Display, RefKind, Scope, ServerBranch } from '../../resolve/catalog';
import { NameList } from '../../resolve/search/nameList';
import { SEND_DELAY_MS } from '../feedback/sendDelay';
import { type EditorRepository, UNTRACKED } from './gitExtension';
import { SubjectSearch } from './subjectSearch';

const BACKUP_BYTES = 256 * 1024 * 1024;
const SETTLE_MS = 100;
const REF_KINDS: readonly RefKind[] = ['local', 'remote', 'tags'];

function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

/** The built-in Git extension reads `git.branchProtection` with the same library. */
function matcherFor(setting: readonly string[] | string): (name: string) => boolean {
  const globs = [setting].flat().flatMap((glob) => glob.trim() || []);
  return (name) => globs.length > 0 && picomatch.isMatch(name, globs);
}

export type HeadState = Pick<LocalState, 'head' | 'operation' | 'detachedAt'>;

export class Repository implements Disposable {
  readonly name: string;
  readonly catalog: CatalogReader;
  readonly details: CommitDetails;
  readonly deleted: DeletedSearch;
  readonly subjects: SubjectSearch;
  /** What the last look at the remotes found. */
  onServer: readonly ServerBranch[] = [];
  private readonly changed = new EventEmitter<void>();
  /** Fires when the repository may have changed. */
  readonly onDidChange = this.changed.event;
  private readonly moved = new EventEmitter<HeadState>();
  /** Fires at the end of our own switch, before the catalog has been read again. */
  readonly onDidMove = this.moved.event;
  private readonly listeners: Disposable;
  private settling?: NodeJS.Timeout;
  private edited?: NameList;

  constructor(
    readonly git: Git,
    private readonly inEditor: EditorRepository,
  ) {
    this.name = basename(git.root);
    this.catalog = new CatalogReader(git);
    this.details = new CommitDetails(offline(git));
    this.subjects = new SubjectSearch(offline(git));
    this.deleted = new DeletedSearch(offline(git));
    // The Git extension reports nothing while the window is in the background, or with `git.autorefresh` off.
    const watchers = [
      ...[...new Set([git.gitDir, git.refFolders.own])].map(
        (folder) => new RelativePattern(Uri.file(folder), '{*HEAD,BISECT_LOG,rebase-*,packed-refs}'),
      ),
      // Under reftable, HEAD's file never changes.
      ...[...new Set(Object.values(git.refFolders))]
        .map((folder) => join(folder, 'reftable'))
        .filter((folder) => existsSync(folder))
        .map((folder) => new RelativePattern(Uri.file(folder), 'tables.list')),
    ].map((pattern) => workspace.createFileSystemWatcher(pattern));
    const events = [
      inEditor.state.onDidChange,
      ...watchers.flatMap((each) => [each.onDidChange, each.onDidCreate, each.onDidDelete]),
    ];
    this.listeners = Disposable.from(
      ...watchers,
      this.changed,
      this.moved,
      ...events.map((event) => event(() => this.touch())),
    );
  }

  get settings(): Settings {
    const own = workspace.getConfiguration('guidedCheckout', this.inEditor.rootUri);
    const git = workspace.getConfiguration('git', this.inEditor.rootUri);
    return {
      changesInTheWay: own.get('changesInTheWay', 'ask'),
      waitingChanges: own.get('waitingChanges', 'restore'),
      naming: {
        prefix: git.get('branchPrefix', ''),
        whitespace: git.get('branchWhitespaceChar', '-'),
        pattern: git.get('branchValidationRegex', ''),
        isProtected: matcherFor(git.get<string[] | string>('branchProtection', [])),
      },
      worktreeIncludes: git.get<string[]>('worktreeIncludeFiles', []),
      openFolders: workspace.workspaceFolders?.map(({ uri }) => realPath(uri.fsPath)),
      pullBeforeCheckout: git.get('pullBeforeCheckout', false),
      backupBytes: BACKUP_BYTES,
    };
  }

  async scope(stage: Stage): Promise<Scope & StagedCatalog> {
    const catalog = await this.catalog.read(stage);
    const folder =
      workspace.workspaceFolders?.map(({ uri }) => this.pathOf(uri)).find((path) => path !== undefined) ?? '';
    const { roots, settings, onServer, display, subjects } = this;
    const edited = (this.edited ??= this.readEdited());
    return { ...catalog, roots, folder, naming: settings.naming, onServer, display, edited, subjects: subjects.known };
  }

  /** The tracked files with unstaged changes, when Source Control last looked. */
  private readEdited(): NameList {
    const { workingTreeChanges, mergeChanges } = this.inEditor.state;
    const tracked = [...workingTreeChanges, ...mergeChanges].filter(({ status }) => status !== UNTRACKED);
    return NameList.of(tracked.flatMap(({ uri }) => this.pathOf(uri) ?? []));
  }

  /** As the built-in branch item has them: `*` for edits, `+` for staged ones, `!` for conflicts. */
  get marks(): string {
    const { indexChanges, workingTreeChanges, untrackedChanges, mergeChanges } = this.inEditor.state;
    const counts = [workingTreeChanges.length + untrackedChanges.length, indexChanges.length, mergeChanges.length];
    return ['*', '+', '!'].filter((_, at) => counts[at]).join('');
  }

  /** The staged, changed and untracked files, when Source Control last looked. */
  get changedFiles(): string[] {
    const { indexChanges, workingTreeChanges, untrackedChanges } = this.inEditor.state;
    const all = [...indexChanges, ...workingTreeChanges, ...untrackedChanges];
    return [...new Set(all.flatMap(({ uri }) => this.pathOf(uri) ?? []))];
  }

  /** The path from the root, if the file is inside. */
  pathOf(uri: Uri): string | undefined {
    if (uri.scheme !== 'file') return undefined;
    const inside = (root: string, file: string): string | undefined => {
      const path = relative(root, file);
      return isAbsolute(path) || path.split(sep)[0] === '..' ? undefined : path.replaceAll(sep, '/');
    };
    return (
      this.roots.map((root) => inside(root, uri.fsPath)).find((path) => path !== undefined) ??
      inside(this.git.root, realPath(uri.fsPath))
    );
  }

  uriOf(path: string): Uri {
    return Uri.joinPath(this.inEditor.rootUri, path);
  }

  touch(): void {
    this.edited = undefined;
    clearTimeout(this.settling);
    this.settling = setTimeout(() => this.changed.fire(), SETTLE_MS);
  }

  /** Shows no operation. One that outlasts the switch, such as a bisection, is back at the next change. */
  async showHead({ branch, oid, detachedAt }: SavedHead): Promise<void> {
    this.moved.fire({ head: { branch, oid }, detachedAt });
    await delay(SEND_DELAY_MS);
  }

  /** After our own writes: tells the status bar, and refreshes the Source Control view. */
  async refresh(movedTo?: SavedHead): Promise<void> {
    if (movedTo) await this.showHead(movedTo);
    this.changed.fire();
    // The status bar goes first: in a large repository the Git extension keeps the extension host busy for a while.
    await this.catalog.localState.current().catch(() => undefined);
    // The Git extension reports its own errors.
    await this.inEditor.status().catch(() => undefined);
  }

  dispose(): void {
    clearTimeout(this.settling);
    this.listeners.dispose();
  }

  private get display(): Display {
    const git = workspace.getConfiguration('git', this.inEditor.rootUri);
    // The setting used to be one word, such as `all`, and the built-in picker still reads that.
    const kinds = [git.get<unknown>('checkoutType')]
      .flat()
      .flatMap((name) => REF_KINDS.filter((kind) => kind === name));
    return {
      kinds: kinds.length ? [...new Set(kinds)] : REF_KINDS,
      alphabetical: git.get('branchSortOrder') === 'alphabetically',
      details: git.get('showReferenceDetails', true),
    };
  }

  private get roots(): string[] {
    return [this.git.root, this.inEditor.rootUri.fsPath];
  }
}
