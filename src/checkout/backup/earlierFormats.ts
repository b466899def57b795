// Turns a manifest of format 1, 2 or 3 into changes. Those formats list what was there before, and not what came after.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { IndexEntry } from '../../git/commands/entries';
import { MESSAGE_FILES, type OperationKind, type OperationRefs } from '../../git/commands/operation';
import type { Stash } from '../../git/commands/stash';
import type { Head } from '../../resolve/catalog';
import { type Change, type Label, type SavedHead, headName } from '../change';
import { statOf } from '../workTree/disk';
import { type FileContent, KEEP, contentOf } from '../workTree/pathWrite';
import { type Manifest, OPERATION } from './format';

interface SavedPath {
  readonly path: string;
  readonly index: readonly IndexEntry[];
  readonly staged?: boolean;
  readonly edited?: boolean;
  readonly filtered?: boolean;
  readonly file:
    | { readonly kind: 'absent' | 'folder' | 'index' | 'kept' | 'skipped' }
    | { readonly kind: 'copy'; readonly mode: number }
    | { readonly kind: 'link'; readonly target: string };
}

export interface EarlierManifest extends Omit<Manifest, 'label' | 'changes'> {
  readonly label: { readonly kind: string; readonly target?: string };
  readonly movedTo?: SavedHead;
  readonly branches: readonly { readonly name: string; readonly before?: string; readonly after?: string }[];
  readonly config: readonly { readonly key: string; readonly before: string[]; readonly after: string[] }[];
  readonly stashes: readonly (Stash & { readonly existed: boolean })[];
  readonly operation: boolean;
  readonly operationRefs?: OperationRefs;
  readonly left?: readonly string[];
  readonly brought?: boolean;
  readonly written?: readonly string[];
  readonly submodules?: readonly { readonly path: string; readonly before: Head; readonly after: Head }[];
  readonly paths: readonly SavedPath[];
}

const KINDS: Readonly<Record<string, Label['kind']>> = {
  takeBack: 'restoreChanges',
  dropStash: 'discardChanges',
  putBack: 'setAside',
};

function savedContent({ index, edited, file }: SavedPath): FileContent {
  if (file.kind === 'copy') return { ...file, source: '', isEdit: edited };
  if (file.kind === 'link') return file;
  if (file.kind === 'kept' || file.kind === 'skipped') return KEEP;
  return file.kind === 'index' ? contentOf(index[0]) : { kind: file.kind };
}

function fileChanges({ format, label, movedTo, paths, written = [] }: EarlierManifest): Change[] {
  const [saved, isWritten] = [new Map(paths.map((each) => [each.path, each])), new Set(written)];
  return [...new Set([...saved.keys(), ...written])].flatMap((path): Change | [] => {
    const was = saved.get(path);
    const isWork = was && (was.staged ?? was.edited ?? was.filtered ?? was.file.kind === 'kept');
    const before = isWork ? { index: was.index, file: savedContent(was), isStaged: was.staged } : undefined;
    // Formats 1 and 2 also list the unedited files that a switch replaced.
    if (movedTo && label.kind === 'switch' && !before && !isWritten.has(path)) return [];
    const isClean = label.kind === 'switch' && format === 3 && !isWritten.has(path);
    return { kind: 'file', path, before, isAfterUnknown: !isClean };
  });
}

function operationChanges({ label, operation, operationRefs: refs }: EarlierManifest, folder: string): Change[] {
  const source = join(folder, OPERATION);
  const names = statOf(source) ? readdirSync(source) : [];
  if (!operation) return names.length ? [{ kind: 'operation', before: { kind: 'message', source } }] : [];
  const state = { kind: label.kind === 'abort' ? (label.target as OperationKind) : 'rebase', source, refs };
  // An Undo either resumed an operation, or ended it again.
  const wasUnderWay = label.kind !== 'undo' || names.some((name) => !MESSAGE_FILES.includes(name));
  return [{ kind: 'operation', ...(wasUnderWay ? { before: state } : { after: state }) }];
}

export function convert(manifest: EarlierManifest, folder: string): Manifest {
  const { format, time, group, label, head, movedTo, branches, config, stashes, brought, submodules = [] } = manifest;
  const files = fileChanges(manifest);
  // The stash of a Leave or a Bring comes last. Bring dropped its own again, unless it never finished.
  const own = label.kind === 'switch' || manifest.left ? stashes.findLast(({ existed }) => !existed) : undefined;
  const isDropped = brought && !statOf(join(folder, 'running'));
  const checkedOut = (state: Head): Head | undefined => (state.oid ? state : undefined);
  const changes: Change[] = [
    ...(movedTo ? [{ kind: 'head' as const, before: head, after: movedTo }] : []),
    ...branches.map((branch) => ({ kind: 'ref' as const, ...branch })),
    ...config.map((setting) => ({ kind: 'config' as const, ...setting })),
    ...stashes.flatMap(({ existed, ...stash }): Change | [] => {
      if (stash.oid !== own?.oid) return { kind: 'stash', ...(existed ? { before: stash } : { after: stash }) };
      return isDropped
        ? []
        : { kind: 'stash', after: stash, paths: manifest.left ?? manifest.paths.map(({ path }) => path) };
    }),
    ...files,
    ...operationChanges(manifest, folder),
    ...submodules.map(({ path, before, after }): Change => ({
      kind: 'submodule',
      path,
      before: checkedOut(before),
      after: checkedOut(after),
    })),
  ];
  const kind = KINDS[label.kind] ?? (label.kind as Label['kind']);
  return { format, time, group, head, changes, label: { kind, from: headName(head), target: label.target } };
}
