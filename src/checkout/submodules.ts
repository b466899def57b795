import { type MovedSubmodule, holdsWork, updateSubmodule } from '../git/submodules';
import { type Outcome, messageOf } from './outcome';
import type { Context } from './session';

/** Brings submodules to the commits now recorded. One with work inside is left exactly as it is. */
export function updateSubmodules({ git, user }: Context, submodules: readonly MovedSubmodule[]): Promise<Outcome> {
  return user.writing(async () => {
    const [updated, skipped, failures]: [string[], string[], string[]] = [[], [], []];
    for (const submodule of submodules) {
      try {
        const busy = await holdsWork(git, submodule);
        if (!busy) await updateSubmodule(git, submodule.path);
        (busy ? skipped : updated).push(submodule.path);
      } catch (error) {
        failures.push(`${submodule.path}: ${messageOf(error)}`);
      }
    }
    return { kind: 'submodules', updated, skipped, failures };
  });
}
