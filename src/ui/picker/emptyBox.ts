import type { Scene } from '../../resolve/catalog';
import { resolve } from '../../resolve/resolve';
import { startOf } from '../../resolve/rows/secondActions';
import { PickerModel, type Prepared } from './pickerModel';
import type { Repository } from '../repositories/repository';
import { type Row, revsOf } from './rowItems';
import { commitText } from '../text/rowText';
import { withoutMarkup } from '../text/format';

const boxes = new WeakMap<Repository, Prepared & { readonly sources: readonly unknown[] }>();

/** All that the empty box is made from. A list is replaced whenever anything in its stage of the catalog changes. */
function sourcesOf({ local, remote, config, naming }: Scene): unknown[] {
  return [local, remote, config, naming.pattern];
}

function boxFor(repository: Repository, scene: Scene): Prepared | undefined {
  const box = boxes.get(repository);
  if (!box || sourcesOf(scene).some((source, index) => source !== box.sources[index])) return undefined;
  return repository.details.hasRead(revsOf(box.resolution), scene) ? box : undefined;
}

/** Works out the rows that the picker opens with, so that opening it only has to send them. */
export async function prepareEmptyBox(repository: Repository): Promise<void> {
  const scene = await repository.scene('refs');
  if (boxFor(repository, scene)) return;
  const model = new PickerModel(repository, { resolve });
  const listing = await model.enrich({ text: '', scene, complete: true, resolution: await resolve('', scene) });
  boxes.set(repository, { sources: sourcesOf(scene), resolution: listing.resolution, rows: model.rows(listing) });
}

export function preparedEmptyBox(repository: Repository, scene: Scene): Prepared | undefined {
  const withAgeAsOfNow = (row: Row): Row => {
    const rev = row.detail && row.candidate && startOf(row.candidate)?.rev;
    const commit = rev ? repository.details.get(rev, scene) : undefined;
    return commit ? { ...row, detail: withoutMarkup(commitText(commit)) } : row;
  };
  const box = boxFor(repository, scene);
  return box && { resolution: box.resolution, rows: box.rows.map(withAgeAsOfNow) };
}
