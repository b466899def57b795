// Reads one word as a revision. Git is asked only about expressions and hashes.
import type { Start } from '../action';
import type { Catalog, Revision } from '../catalog';
import type { Problem } from '../problem';
import { commitStart, headStart, refsNamed, startAt } from './refs';
import { HEADS } from './upstream';

/** Text that only git can read. Anything else is answered from the catalog, without a process. */
const EXPRESSION = /[~^:]|@\{|\.\.\.|^(?:.*-g)?[0-9a-fA-F]{4,64}$|^(?:[A-Z_]*_HEAD|AUTO_MERGE)$|worktrees?\/.*HEAD$/;
/** Git compiles the text after `:/` as a regular expression, and a long one can take it minutes. */
const LONG_SEARCH = /(?:^:|\^\{)\/.{200}/s;
/** Git reads any text that ends in `-g<hash>` as the output of `git describe`, even a whole command. */
const SEVERAL_WORDS = /^-|^(?:[^:{]|\{[^}]*\})*\s/;
const PREVIOUS = /^(?:-|@\{-(\d+)\})$/;

interface Revisions {
  readonly commits: readonly Start[];
  /** Usable only as a source of files. */
  readonly trees: readonly Start[];
  readonly problems: readonly Problem[];
  /** Commits worth offering beside a problem. */
  readonly alternatives: readonly Start[];
}

const NOTHING: Revisions = { commits: [], trees: [], problems: [], alternatives: [] };

/** Everything that one word names as a revision, best first. Remote branches are not guessed here. */
export async function readRevision(word: string, catalog: Catalog): Promise<Revisions> {
  const named = refsNamed(word, catalog);
  const previous = PREVIOUS.exec(word);
  if (word === 'HEAD' || word === '@') {
    const head = headStart(catalog);
    return head ? { ...NOTHING, commits: [head, ...named] } : { ...NOTHING, problems: [{ kind: 'noCommits' }] };
  }
  if (previous) {
    const visited = catalog.visits[Number(previous[1] ?? 1) - 1];
    const before =
      visited === undefined ? await askGit(word.replace(/^-$/, '@{-1}'), catalog) : await readName(visited, catalog);
    const commits = [...before.commits.slice(0, 1), ...named];
    const problem: Problem = visited === undefined ? { kind: 'noPrevious' } : { kind: 'noSuchRevision', name: visited };
    return { ...NOTHING, commits, problems: commits.length ? [] : [problem] };
  }
  return readName(word, catalog);
}

async function readName(word: string, catalog: Catalog): Promise<Revisions> {
  const named = refsNamed(word, catalog);
  const isForGit = EXPRESSION.test(word) && !LONG_SEARCH.test(word) && !SEVERAL_WORDS.test(word);
  // A branch `fix-g491ab9d` is not also the commit.
  const reading = isForGit && !(named.length && word.includes('-g')) ? await askGit(word, catalog) : NOTHING;
  return { ...reading, commits: [...named, ...reading.commits] };
}

async function askGit(word: string, catalog: Catalog): Promise<Revisions> {
  const revisions = await catalog.lookup.revisions(word);
  const isHash = /^[0-9a-f]+$/i.test(word);
  const asStart = (revision: Revision & { kind: 'commit' }): Start => {
    if (revision.ref?.startsWith(HEADS)) return startAt(revision.ref, catalog);
    if (revision.ref) return { kind: 'ref', name: word, rev: revision.ref };
    return commitStart(revision.oid, isHash ? revision.oid.slice(0, revisions.length > 1 ? 12 : 7) : word);
  };
  return {
    commits: revisions.flatMap((revision) => (revision.kind === 'commit' ? [asStart(revision)] : [])),
    trees: revisions.flatMap((revision) => (revision.kind === 'tree' ? [commitStart(revision.oid, word)] : [])),
    alternatives: revisions.flatMap((revision) =>
      revision.kind === 'mergeBases' ? revision.oids.map((oid) => commitStart(oid)) : [],
    ),
    problems: revisions.flatMap((revision): Problem[] => {
      if (revision.kind === 'mergeBases') return [{ kind: 'mergeBases', name: word, count: revision.oids.length }];
      // A short word such as `face` can start a file's hash by chance.
      const byChance = isHash && word.length < 7;
      return revision.kind === 'commit' || byChance ? [] : [{ kind: revision.kind, name: word }];
    }),
  };
}
