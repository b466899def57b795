// Reads ahead what the empty box shows, so that it opens with every detail in place.
import { resolve } from '../../resolve/resolve';
import type { Repository } from '../repositories/repository';
import { detailsWanted } from './refFacts';

export async function prepareEmptyBox(repository: Repository): Promise<void> {
  const scope = await repository.scope('refs');
  await repository.details.load(detailsWanted((await resolve('', scope)).candidates, scope));
  await repository.deleted.loadBranches(scope);
}
