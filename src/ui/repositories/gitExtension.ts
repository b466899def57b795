// The link to the built-in Git extension.
import { type Event, type Uri, extensions } from 'vscode';

export const UNTRACKED = 7;

interface ChangedFile {
  readonly uri: Uri;
  readonly status: number;
}

/** The parts of the built-in Git extension's API that we use. */
export interface EditorRepository {
  readonly rootUri: Uri;
  readonly state: {
    readonly onDidChange: Event<void>;
    readonly indexChanges: readonly ChangedFile[];
    readonly workingTreeChanges: readonly ChangedFile[];
    readonly untrackedChanges: readonly ChangedFile[];
    readonly mergeChanges: readonly ChangedFile[];
  };
  status(): Promise<void>;
}

export interface GitApi {
  readonly state: 'uninitialized' | 'initialized';
  readonly onDidChangeState: Event<unknown>;
  /** `env` holds the variables for credential prompts. It is not in the published types. */
  readonly git: { readonly path: string; readonly env?: NodeJS.ProcessEnv };
  readonly repositories: readonly EditorRepository[];
  readonly onDidOpenRepository: Event<EditorRepository>;
  readonly onDidCloseRepository: Event<EditorRepository>;
  getRepository(uri: Uri): EditorRepository | null;
  openRepository(root: Uri): Promise<EditorRepository | null>;
}

export interface GitExtension {
  readonly enabled: boolean;
  readonly onDidChangeEnablement: Event<boolean>;
  /** Throws unless enabled. */
  getAPI(version: 1): GitApi;
}

/** Not an `extensionDependencies` entry: with Git disabled we could then not even say what is wrong. */
export async function activateGitExtension(): Promise<GitExtension | undefined> {
  return extensions.getExtension<GitExtension>('vscode.git')?.activate();
}
