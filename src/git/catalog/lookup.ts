// Answers the resolver's questions that take a git process.
import type { Lookup, Revision } from '../../resolve/catalog';
import type { NameList } from '../../resolve/search/nameList';
import { type Distance, readDistance } from '../commands/commits';
import { runOnPaths } from '../commands/pathspecs';
import type { Git } from '../git';
import { records } from '../records';
import { Kept } from './kept';
import { readChangedFiles, readFilesAt, readSettledConflicts } from './names';

const FOUND = /^([0-9a-f]{40,64}) (commit|tree|blob)$/;

/** Expressions go in on standard input, where none can be taken for an option. */
async function batchCheck(git: Git, expressions: readonly string[]): Promise<string[]> {
  if (!expressions.length) return [];
  const input = `${expressions.join('\n')}\n`;
  return (await git.run(['cat-file', '--batch-check=%(objectname) %(objecttype)'], { input, expect: [0, 128] })).lines;
}

/** The objects that expressions lead to, with tags followed. */
async function describe(git: Git, expressions: readonly string[]): Promise<Revision[]> {
  const lines = await batchCheck(git, expressions);
  const tags = lines.flatMap((line) => /^([0-9a-f]{40,64}) tag$/.exec(line)?.[1] ?? []);
  const peeled = await batchCheck(
    git,
    tags.map((tag) => `${tag}^{}`),
  );
  return [...new Set([...lines, ...peeled])].flatMap((line) => {
    const [, oid, kind] = FOUND.exec(line) ?? [];
    return oid ? [{ kind: kind as 'commit' | 'tree' | 'blob', oid }] : [];
  });
}

async function mergeBases(git: Git, left: string, right: string): Promise<Revision[]> {
  const sides = (await Promise.all([left, right].map((side) => describe(git, [side || 'HEAD'])))).flat();
  const commits = sides.flatMap((side) => (side.kind === 'commit' ? [side.oid] : []));
  if (commits.length !== 2) return [];
  const oids = (await git.run(['merge-base', '--all', ...commits], { expect: [0, 1] })).lines;
  return [oids.length === 1 ? { kind: 'commit', oid: oids[0]! } : { kind: 'mergeBases', oids }];
}

async function readRevisions(git: Git, expression: string): Promise<Revision[]> {
  if (/[\n\0]/.test(expression)) return [];
  if (/^[0-9a-f]+$/i.test(expression)) {
    const { lines } = await git.run(['rev-parse', `--disambiguate=${expression}`], { expect: [0, 128] });
    const objects = await describe(git, lines);
    const commits = objects.filter((object) => object.kind === 'commit');
    return commits.length ? commits : objects;
  }
  const dots = expression.indexOf('...');
  const bases = dots < 0 ? [] : await mergeBases(git, expression.slice(0, dots), expression.slice(dots + 3));
  if (bases.length) return bases;
  const [found] = await describe(git, [expression]);
  if (found?.kind !== 'commit' || !/@\{(u|upstream|push)\}$/i.test(expression)) return found ? [found] : [];
  const named = await git.run(['rev-parse', '--verify', '--symbolic-full-name', '--end-of-options', expression], {
    expect: 'any',
  });
  return [{ ...found, ref: named.text.startsWith('refs/') ? named.text : undefined }];
}

/** Remembers answers, so make a new one whenever the repository may have changed. `distances` never go stale. */
export function createLookup(git: Git, distances = new Kept<Distance>()): Lookup {
  const revisions = new Kept<Revision[]>(100);
  // A tree's list of files is as large as the index's, so only a few are kept.
  const trees = new Kept<NameList>(2);
  const changes = new Kept<NameList>(3);
  const patterns = new Kept<boolean>(1000);
  const settled = new Kept<NameList>();
  const namesFrom = async (args: readonly string[], pathspecs: readonly string[]): Promise<string[]> =>
    records(await runOnPaths(git, [...args, '-z'], pathspecs, { expect: [0, 128] }));
  return {
    revisions: (expression) => revisions.load([expression], () => readRevisions(git, expression)),
    filesAt: (rev) => trees.load([rev], () => readFilesAt(git, rev)),
    matches: (pathspec, rev) =>
      patterns.load([pathspec, rev], async () => {
        const args = rev ? ['diff-tree', '-r', '--name-only', git.emptyTree, rev] : ['ls-files'];
        return (await namesFrom(args, [pathspec])).length > 0;
      }),
    distance: (from, to) =>
      distances.load([from, to], () => readDistance(git, from, to).catch(() => ({ ahead: 0, behind: 0 }))),
    changedFiles: (rev) => changes.load([rev], () => readChangedFiles(git, rev)),
    settledConflicts: () => settled.load([], () => readSettledConflicts(git)),
    countAddedSince: async (rev, pathspecs) =>
      (await namesFrom(['diff-index', '--cached', '--name-only', '--diff-filter=A', rev], pathspecs)).length,
  };
}
