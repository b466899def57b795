// The rows for pasted instructions. Each holds the steps that we take, and the commands that are left out.
import type { FetchStep, Landing, OneStep } from '../action';
import { type Candidate, type Rows, explain, isMeaning, rows } from '../candidate';
import type { Scope, Tracking } from '../catalog';
import { type Command, moveOptions } from '../command';
import { remoteAt } from '../paste/addresses';
import { type Instructions, type Transfer, isAddress } from '../paste/instructions';
import type { Problem } from '../problem';
import { isLegalName } from '../refs/branchName';
import { refsNamed } from '../refs/refs';
import { HEADS, fullBranchRef, originsOf, remotesInOrder } from '../refs/upstream';
import { fetchRefRow } from './forgeRows';

/** A fetch, with the remote or address that it is from. */
interface Source extends Transfer {
  readonly remote: string;
  readonly isRemote: boolean;
}

function sourcesOf(transfer: Transfer, { config, head }: Scope): Source[] | Problem {
  const { from, address = from ?? '', all } = transfer;
  const named =
    config.remotes.find(({ name }) => name === from && !transfer.address) ?? remoteAt(address, config.remotes);
  const remotes =
    from === undefined
      ? remotesInOrder(config, config.tracking.get(head.branch ?? '')?.remote ?? 'origin').slice(0, all ? undefined : 1)
      : [named ?? []].flat();
  if (remotes.length) return remotes.map(({ name }) => ({ ...transfer, remote: name, isRemote: true }));
  if (from === undefined) return { kind: 'noRemotes' };
  return isAddress(address)
    ? [{ ...transfer, remote: address, isRemote: false }]
    : { kind: 'noSuchRemote', name: from };
}

/** The row for what the command does with `name`, once that is fetched. `usual` is what it does without options. */
function fetchedRow({ remote }: Source, name: string, usual: Landing, { options }: Command, scope: Scope): Candidate {
  const { create, forceCreate, track, detach } = options;
  const branch = create ?? forceCreate;
  const own: Landing = { branch, track, detach, update: forceCreate === undefined ? undefined : 'reset' };
  const landing = branch !== undefined || detach ? own : { track, ...usual };
  return fetchRefRow({ kind: 'fetchRef', remote, name, landing, options: moveOptions(options) }, scope);
}

/** A checkout of `FETCH_HEAD`, or of the branch that a refspec stores into. */
function storedRow(sources: readonly Source[], command: Command, scope: Scope): [Source, Candidate] | undefined {
  const [word] = command.words;
  for (const source of sources.toReversed()) {
    const refspec =
      word === 'FETCH_HEAD'
        ? source.refspecs[0]
        : source.refspecs.find(({ destination }) => destination?.replace(HEADS, '') === word);
    if (!refspec || word === undefined) continue;
    const usual: Landing =
      word === 'FETCH_HEAD' ? { detach: true } : { branch: word, update: refspec.isForced ? 'reset' : 'fastForward' };
    return [source, fetchedRow(source, refspec.source, usual, command, scope)];
  }
  return undefined;
}

/** A checkout of a name that only the fetch can bring. */
function unfetchedRows(sources: readonly Source[], command: Command, scope: Scope): [Source, Candidate][] {
  const word = command.words[0]?.replace(/^(?:refs\/)?remotes\//, '') ?? '';
  const prefixOf = ({ from, remote }: Source): string => `${from ?? remote}/`;
  const prefixed = sources.filter((source) => word.startsWith(prefixOf(source)));
  if (!isLegalName(word) || (!prefixed.length && refsNamed(word, scope).length)) return [];
  // After `git fetch --all` the name may turn up on any remote, so one row does for them all.
  const asked = prefixed.length ? prefixed : sources.filter((source, at) => !source.all || !sources[at - 1]?.all);
  return asked.map((source) => {
    const name = (prefixed.length ? word.slice(prefixOf(source).length) : word).replace(/^tags\//, 'refs/tags/');
    const usual: Landing = source.isRemote ? { update: 'fastForward' } : { branch: name };
    const row = fetchedRow(source, name, usual, command, scope);
    const isAnywhere = row.effect.kind === 'fetchRef' && !prefixed.length && source.all && sources.length > 1;
    return [source, isAnywhere ? { ...row, effect: { ...row.effect, isOnAnyRemote: true } } : row];
  });
}

/** The upstream that a pasted `git pull` brings in, if it is the branch's own. Any other would be a merge. */
function pulledInto(effect: OneStep, { pull, pullsStart }: Instructions, { config }: Scope): Tracking | undefined {
  if (!pull || !('branch' in effect) || pull.refspecs.length > 1) return undefined;
  const start = pullsStart && 'start' in effect ? effect.start : undefined;
  const branch = start?.name ?? effect.branch;
  const created = start ? originsOf(start.rev, config)[0] : 'upstream' in effect ? effect.upstream : undefined;
  const upstream = created ?? config.tracking.get(branch);
  const remote = pull.from ?? upstream?.remote;
  const source = pull.refspecs[0]
    ? fullBranchRef(pull.refspecs[0].source)
    : upstream && fullBranchRef(upstream.merge[0]!);
  const isUpstream =
    upstream !== undefined && upstream.remote === remote && fullBranchRef(upstream.merge[0]!) === source;
  const isOwn = isUpstream || (source === HEADS + branch && (effect.kind === 'switch' || start !== undefined));
  return isOwn && config.remotes.some(({ name }) => name === remote) ? { remote: remote!, merge: [source] } : undefined;
}

/** `git fetch origin a:b && git checkout c` would move `b` unseen, so that fetch is left out. So is one from an address. */
function isTaken({ isRemote, refspecs }: Source): boolean {
  return isRemote && refspecs.every(({ destination }) => !destination || destination.startsWith('refs/remotes/'));
}

function stepOf({ remote, refspecs, prune, tags, force }: Source): FetchStep {
  return { remote, names: refspecs.map(({ source }) => source), prune, tags: tags || undefined, force };
}

/** Fetches with no checkout among the commands. */
function fetchRow(sources: readonly Source[], { leftOut }: Instructions): Candidate {
  const fetches = sources.filter(isTaken).map(stepOf);
  if (!fetches.length) return explain({ kind: 'noSuchRemote', name: sources[0]!.remote });
  const unused = sources.filter((source) => !isTaken(source)).map(({ text }) => text);
  return {
    match: 'exact',
    group: 'other',
    label: '',
    effect: { kind: 'fetchRemotes', fetches },
    leftOut: [...leftOut, ...unused],
  };
}

/** `used` is the fetch that the row's own effect already makes. */
function withSteps(
  row: Candidate,
  sources: readonly Source[],
  used: Source | undefined,
  instructions: Instructions,
  scope: Scope,
): Candidate {
  const { effect } = row;
  const { pull } = instructions;
  const leaving = (...unused: (Pick<Transfer, 'text'> | undefined)[]): Candidate => ({
    ...row,
    leftOut: [...new Set([...instructions.leftOut, ...unused.flatMap((each) => each?.text ?? [])])],
  });
  if (effect.kind === 'explain' || effect.kind === 'fetch') return row;
  if (!('options' in effect) || effect.kind === 'steps')
    return leaving(...(instructions.stashes ?? []).map((text) => ({ text })), ...sources, pull);

  const others = sources.filter((source) => source !== used || (source.isRemote && source.refspecs.length !== 1));
  const fetches = others.filter(isTaken).map(stepOf);
  const upstream = pulledInto(effect, instructions, scope);
  const isFresh =
    (effect.kind === 'fetchRef' || effect.kind === 'pullRequest') &&
    (pull?.refspecs ?? []).every(({ source }) => 'name' in effect && source === effect.name);
  const result = leaving(...others.filter((source) => !isTaken(source)), upstream || isFresh ? undefined : pull);
  if (!fetches.length && !upstream) return result;
  return {
    ...result,
    effect: { kind: 'steps', fetches, destination: effect, pull: upstream, options: effect.options },
  };
}

/** `found` are the rows of the checkout by itself. */
export function stepRows(instructions: Instructions, found: Rows, scope: Scope): Rows {
  const { checkout: command } = instructions;
  if (command?.kind === 'problem') return found;
  const read = instructions.fetches.map((transfer) => sourcesOf(transfer, scope));
  const problem = read.find((each): each is Problem => !Array.isArray(each));
  if (problem) return rows([explain(problem)]);
  const sources = read.flatMap((each) => (Array.isArray(each) ? each : []));
  if (!command) return rows([fetchRow(sources, instructions)]);
  const finish = (row: Candidate, used?: Source): Candidate => withSteps(row, sources, used, instructions, scope);
  if (command.kind === 'pullRequestCheckout') {
    const { landing, options } = command;
    const landed = (row: Candidate): Candidate =>
      row.effect.kind === 'pullRequest'
        ? { ...row, label: landing.branch ?? row.label, effect: { ...row.effect, landing, options } }
        : row;
    return rows(found.candidates.map((row) => finish(landed(row))));
  }

  const isMove =
    command.verb !== 'restore' &&
    command.words.length === 1 &&
    !command.paths?.length &&
    command.options.orphan === undefined &&
    !command.options.patch;
  const stored = isMove ? storedRow(sources, command, scope) : undefined;
  if (stored) return rows([finish(stored[1], stored[0])]);
  // The FETCH_HEAD that is here comes from some earlier fetch.
  if (command.words.includes('FETCH_HEAD')) return rows([explain({ kind: 'noSuchRevision', name: 'FETCH_HEAD' })]);

  const { candidates, more } = found;
  const isHere = candidates.some((row) => isMeaning(row) && row.effect.kind !== 'restore');
  const unfetched = isMove && !isHere ? unfetchedRows(sources, command, scope) : [];
  return rows(
    [...unfetched.map(([source, row]) => finish(row, source)), ...candidates.map((row) => finish(row))],
    more,
  );
}
