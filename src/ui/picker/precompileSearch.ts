import { setImmediate } from 'node:timers/promises';
import { resolve } from '../../resolve/resolve';
import { PickerModel } from './pickerModel';
import type { Repository } from '../repositories/repository';

/** Its beginnings match many names, a few, then none. None of them is a hash or a revision, so git is not asked. */
const TEXT = 'main/rehearsal-1';

let rehearsed = false;

/** Types a name unseen, once. The search is several times slower until the engine has compiled it. */
export async function rehearseTyping(repository: Repository): Promise<void> {
  if (rehearsed) return;
  rehearsed = true;
  const model = new PickerModel(repository, { resolve });
  await model.load();
  for (let length = 1; length <= TEXT.length; length++) {
    await setImmediate();
    const listing = await model.list(TEXT.slice(0, length));
    if (listing) model.rows(listing);
  }
}
