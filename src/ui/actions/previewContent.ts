// Serves the read-only documents of a preview.
import { type Disposable, Uri, workspace } from 'vscode';

const SCHEME = 'guided-checkout';

export type Reader = () => Promise<Buffer>;

/** Only the latest preview's; an editor keeps the text it has already loaded. */
const readers = new Map<string, Reader | undefined>();
let serial = 0;

export function providePreviews(): Disposable {
  return workspace.registerTextDocumentContentProvider(SCHEME, {
    provideTextDocumentContent: async ({ query }) => (await readers.get(query)?.())?.toString() ?? '',
  });
}

export function forgetPreviews(): void {
  readers.clear();
}

/** A read-only version of `file`, which is empty without `read`. */
export function previewUri(file: Uri, read?: Reader): Uri {
  readers.set(String(++serial), read);
  // With any other path, the editor would mark the file as renamed.
  return Uri.from({ scheme: SCHEME, path: file.path, query: String(serial) });
}
