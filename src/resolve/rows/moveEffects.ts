import type { MoveOptions, Start, Upstream } from '../action';
import { checkNewName, isLegalName } from '../refs/branchName';
import type { Effect } from '../candidate';
import type { Scene } from '../catalog';
import type { Problem } from '../problem';
import { type RemoteBranch, reachRemoteBranch, remoteBranchesAt } from '../refs/remoteBranch';
import type { Command, Options } from '../request';
import { asUpstream, upstreamsFor } from '../refs/upstream';

const refuse = (problem: Problem): Effect[] => [{ kind: 'explain', problem }];

export function moveOptions(options: Options): MoveOptions {
  const { force, conflictStyle, ignoreOtherWorktrees, submodules, reflog } = options;
  const merge = conflictStyle !== undefined || options.merge;
  return { force, merge, conflictStyle, ignoreOtherWorktrees, submodules, reflog };
}

export function newBranchName({ create, forceCreate, orphan }: Options): string | undefined {
  return create ?? forceCreate ?? orphan;
}

/** What `-b`, `-B` or `--orphan` does with a start point. */
export function createEffects(branch: string, start: Start | undefined, command: Command, scene: Scene): Effect[] {
  const { forceCreate, orphan, track } = command.options;
  const options = moveOptions(command.options);
  const problem = checkNewName(branch, scene.local, scene.naming.pattern);
  const kind = forceCreate !== undefined && problem?.kind === 'nameExists' ? 'reset' : 'create';
  if (problem && kind !== 'reset') return refuse(problem);
  if (orphan !== undefined) return [{ kind: 'orphan', branch, start, options }];
  const upstreams = start ? upstreamsFor(branch, start, track, scene.config) : [];
  if (upstreams.length) return upstreams.map((upstream) => ({ kind, branch, start, upstream, options }));
  if (track === 'direct' && start?.name !== branch) return refuse({ kind: 'cannotTrack', name: start?.name ?? 'HEAD' });
  return [{ kind, branch, start, options }];
}

function upstreamOf(branch: RemoteBranch, track: Options['track'], scene: Scene): Upstream | undefined {
  return upstreamsFor(branch.name, branch.start, track, scene.config).find(
    ({ remote }) => remote === branch.origin?.remote,
  );
}

/** What a command does with a remote branch that was guessed from its bare name. */
export function guessEffects(branch: RemoteBranch, command: Command, scene: Scene): Effect[] {
  const { options } = command;
  if (newBranchName(options) !== undefined || options.detach || !isLegalName(branch.name)) {
    return startEffects({ ...branch.start, kind: 'ref' }, command, scene);
  }
  return [reachRemoteBranch(branch, upstreamOf(branch, options.track, scene), scene, moveOptions(options), false)];
}

/** `--track <name>` and `--no-track <name>` name the branch after what follows the first slash, even inside a remote's name. */
export function derivedName(word: string): string | undefined {
  return /^[^/]*\/(.+)$/.exec(word.replace(/^(refs\/)?(remotes\/)?/, ''))?.[1];
}

/** What a command does with a start point that was named in full. */
export function startEffects(start: Start, command: Command, scene: Scene): Effect[] {
  const { track, detach } = command.options;
  const options = moveOptions(command.options);
  const name = newBranchName(command.options);
  if (name !== undefined) return createEffects(name, start, command, scene);
  if (detach) return [{ kind: 'detach', start, options }];
  if (start.kind === 'branch') return [{ kind: 'switch', branch: start.name, options }];
  const branches = start.kind === 'remote' ? remoteBranchesAt(start, scene.config) : [];
  if (!branches.length || !branches.every((branch) => isLegalName(branch.name)))
    return [{ kind: 'detach', start, options }];
  return branches.map((branch) => {
    const usual = branch.origin && asUpstream(branch.origin, scene.config);
    const upstream = track === undefined ? usual : upstreamOf(branch, track, scene);
    return reachRemoteBranch(branch, upstream, scene, options, track === undefined);
  });
}
