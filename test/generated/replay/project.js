// A project's history as it is being made. Its merges are made from the edits, not by git, so they owe nothing to what is tested.
const { execFileSync } = require('node:child_process');
const { Repository } = require('../../support/repository');
const { NOUNS, VERBS, editFunction, newFile, newFunction, textOf, withEdits } = require('./source');

const FILES = 120;
/** Half of all edits go to these first few files, which are longer. */
const BUSY_FILES = 6;
const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;

class Project {
  #stream = [];
  #count = FILES;
  /** By full name, `{ commit, reflog }`. */
  #refs = new Map();
  #upstreams = new Map();

  constructor(random) {
    this.random = random;
    const files = new Map(Array.from({ length: FILES }, (_, id) => [id, newFile(random, id)]));
    for (let id = 0; id < BUSY_FILES; id++)
      files.get(id).blocks = Array.from({ length: 40 }, () => newFunction(random));
    const tip = this.commit([], files, { subject: 'Start' });
    /** `held` are the functions that open requests have changed. Anyone else who changed one would cause a conflict. */
    this.bases = ['origin/main', 'origin/develop', 'upstream/main'].map((name) => ({ name, tip, held: new Set() }));
  }

  stamp() {
    return this.#count++;
  }

  subject() {
    const { pick } = this.random;
    return pick([
      'Fix tests',
      'Address review',
      'wip',
      ...Array(5).fill(`${pick(VERBS)} ${pick(NOUNS)} ${this.stamp()}`),
    ]);
  }

  commit(parents, files, { subject = this.subject(), author = 0, copyOf } = {}) {
    const mark = this.#stream.length + 1;
    const by = (at) => `Test <test${author}@example.invalid> ${1.7e9 + at * 1800} +0000`;
    const before = parents[0]?.files ?? new Map();
    const gone = [...before].filter(([id, { path }]) => files.get(id)?.path !== path);
    const written = [...files].filter(([id, file]) => before.get(id) !== file);
    this.#stream.push(
      `reset refs/replay\ncommit refs/replay\nmark :${mark}\n` +
        `author ${by(copyOf?.mark ?? mark)}\n` +
        `committer ${by(mark)}\n${data(subject)}` +
        parents.map((parent, at) => `${at ? 'merge' : 'from'} :${parent.mark}\n`).join('') +
        gone.map(([, { path }]) => `D ${path}\n`).join('') +
        written.map(([, file]) => `M ${file.mode ?? 100644} inline ${file.path}\n${data(textOf(file))}`).join('') +
        `\nget-mark :${mark}\n`,
    );
    return { mark, files, subject };
  }

  onTop(parent, edits, options) {
    return this.commit([parent], withEdits(parent.files, edits), options);
  }

  /** `count` functions of one file that nobody holds, and that the base has as `files` does. They are held from now on. */
  takeFunctions(base, files, count = 1, fits = () => true) {
    const { pick, chance } = this.random;
    for (let tries = 0; tries < 1000; tries++) {
      const id = chance(0.5) ? pick([...Array(BUSY_FILES).keys()]) : pick([...files.keys()]);
      const free = files
        .get(id)
        .blocks.map((lines, block) => ({ id, block, lines, key: `${id} ${block}` }))
        .filter(({ block, lines, key }) => !base.held.has(key) && base.tip.files.get(id)?.blocks[block] === lines)
        .filter(({ lines }) => fits(lines));
      if (free.length < count) continue;
      const taken = Array.from({ length: count }, () => free.splice(free.indexOf(pick(free)), 1)[0]);
      for (const { key } of taken) base.held.add(key);
      return taken;
    }
    throw new Error('No function is free.');
  }

  editOf(files, { id, block }) {
    return { id, block, lines: editFunction(this.random, files.get(id).blocks[block], this.stamp()) };
  }

  /** `reflog` is the entry that git would have written last. */
  setRef(ref, commit, reflog = 'fetch') {
    this.#refs.set(ref, { commit, reflog });
  }

  track(branch, upstream = branch) {
    this.#upstreams.set(branch, upstream);
  }

  /** The clone, just fetched and pruned, on `main`. */
  write() {
    const repo = Repository.create({});
    const git = (args, input) => execFileSync('git', args, { cwd: repo.root, input, encoding: 'utf8' });
    for (const { name, tip } of this.bases) this.setRef(`refs/remotes/${name}`, tip);
    this.setRef('refs/heads/main', this.bases[0].tip);
    const oids = git(['fast-import', '--quiet', '--force'], `${this.#stream.join('')}reset refs/replay\n`).split('\n');
    for (const reflog of new Set([...this.#refs.values()].map((each) => each.reflog))) {
      const refs = [...this.#refs].filter(([, each]) => each.reflog === reflog);
      const input = refs.map(([ref, { commit }]) => `create ${ref} ${oids[commit.mark - 1]}\n`).join('');
      git(['update-ref', '-m', reflog, '--stdin'], input);
    }
    for (const remote of ['origin', 'upstream']) git(['remote', 'add', remote, '../nowhere']);
    const sections = [...this.#upstreams].map(
      ([branch, upstream]) => `[branch "${branch}"]\nremote = origin\nmerge = refs/heads/${upstream}\n`,
    );
    return repo.write({ '.git/config': repo.read('.git/config') + sections.join('') });
  }
}

module.exports = { Project };
