// Runs the search once unseen, so that the first keystroke is as fast as the rest.
import { setImmediate } from 'node:timers/promises';
import { resolve } from '../../resolve/resolve';
import type { Repository } from '../repositories/repository';
import { PickerModel } from './pickerModel';
import { rowsFor } from './rowItems';

/** Its beginnings match many names, a few, then none. None of them is a hash or a revision, so git is not asked. */
const TEXT = 'main/precompile-1 it';

let precompiled = false;

/** Types a name unseen, once. The search is several times slower until the engine has compiled it. */
export async function precompileSearch(repository: Repository): Promise<void> {
  if (precompiled) return;
  precompiled = true;
  await repository.subjects.load(await repository.scope('refs'));
  const model = new PickerModel(repository, { resolve });
  await model.load();
  for (let length = 1; length <= TEXT.length; length++) {
    await setImmediate();
    const listing = await model.list({ text: TEXT.slice(0, length) });
    if (listing) rowsFor(listing, model);
  }
}
