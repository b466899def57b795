// Works out the rows of the empty box before it opens.
import type { Scope } from '../../resolve/catalog';
import { resolve } from '../../resolve/resolve';
import { startOf } from '../../resolve/rows/secondActions';
import type { Repository } from '../repositories/repository';
import { withoutMarkup } from '../text/escape';
import { commitText } from '../text/rowText';
import { PickerModel, type Prepared } from './pickerModel';
import { type Row, revsOf } from './rowItems';

const boxes = new WeakMap<Repository, Prepared & { readonly sources: readonly unknown[] }>();

/** All that the empty box is made from. A list is replaced whenever anything in its stage of the catalog changes. */
function sourcesOf({ local, remote, config, naming }: Scope): unknown[] {
  return [local, remote, config, naming.pattern];
}

function boxFor(repository: Repository, scope: Scope): Prepared | undefined {
  const box = boxes.get(repository);
  if (!box || sourcesOf(scope).some((source, index) => source !== box.sources[index])) return undefined;
  return repository.details.hasRead(revsOf(box.resolution), scope) ? box : undefined;
}

/** Works out the rows that the picker opens with, so that opening it only has to send them. */
export async function prepareEmptyBox(repository: Repository): Promise<void> {
  const scope = await repository.scope('refs');
  if (boxFor(repository, scope)) return;
  const model = new PickerModel(repository, { resolve });
  const listing = await model.enrich({ text: '', scope, complete: true, resolution: await resolve('', scope) });
  boxes.set(repository, { sources: sourcesOf(scope), resolution: listing.resolution, rows: model.rows(listing) });
}

export function preparedEmptyBox(repository: Repository, scope: Scope): Prepared | undefined {
  const withAgeAsOfNow = (row: Row): Row => {
    const rev = row.detail && row.candidate && startOf(row.candidate)?.rev;
    const commit = rev ? repository.details.get(rev, scope) : undefined;
    return commit ? { ...row, detail: withoutMarkup(commitText(commit)) } : row;
  };
  const box = boxFor(repository, scope);
  return box && { resolution: box.resolution, rows: box.rows.map(withAgeAsOfNow) };
}
