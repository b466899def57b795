const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { perform } = require('../../../src/checkout/perform');
const { contextFor, scriptedUser } = require('../../support/box');

/** Folders, as `undefined`, and files below `root`, parents first. */
function readTree(root, folder = '') {
  return fs.readdirSync(path.join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const name = path.posix.join(folder, entry.name);
    if (entry.isDirectory()) return [[name, undefined], ...readTree(root, name)];
    const { mode, mtime } = fs.statSync(path.join(root, name));
    return [[name, { mode, mtime, bytes: fs.readFileSync(path.join(root, name)) }]];
  });
}

const sameFile = (a, b) => a?.mode === b?.mode && (!a || (a.bytes.equals(b.bytes) && +a.mtime === +b.mtime));

/** Runs git or a row in one repository, reads the state reached, and puts every byte back. Processes are the cost. */
class Bench {
  static async open({ repo, folder }) {
    return new Bench(repo, folder, await contextFor(repo));
  }

  constructor(repo, folder, context) {
    Object.assign(this, { repo, folder, context, image: new Map(readTree(repo.root)), listings: new Map() });
    this.start = this.finish();
  }

  /** Runs commands until one fails, answering yes to every hunk. */
  git(...commands) {
    const env = { ...process.env, LC_ALL: 'C', LANGUAGE: 'C' };
    const options = { cwd: this.repo.path(this.folder), env, encoding: 'utf8', input: 'y\n'.repeat(100) };
    let last;
    for (const args of commands) if (!last?.status) last = spawnSync('git', args, options);
    return { ok: last.status === 0, stderr: last.stderr, state: this.finish() };
  }

  /** `answer` is a function of the question. */
  async run(effect, answer) {
    const user = scriptedUser(Array(10).fill(answer));
    const result = await perform({ ...this.context, user }, effect);
    return { result, asked: user.asked.map(({ kind }) => kind), state: this.finish() };
  }

  finish() {
    const tree = new Map(readTree(this.repo.root));
    const state = this.stateOf(tree);
    this.putBack(tree);
    return state;
  }

  /** HEAD, refs, config, index and files, as one flat object. */
  stateOf(tree) {
    const text = (name) => tree.get(name)?.bytes.toString('latin1');
    const listing = (name, ...args) => {
      if (!this.listings.has(text(name)))
        this.listings.set(
          text(name),
          this.repo
            .git(...args)
            .split('\0')
            .filter(Boolean),
        );
      return this.listings.get(text(name));
    };
    const state = { HEAD: tree.get('.git/HEAD').bytes.toString().trim(), merging: text('.git/MERGE_HEAD') };
    const add = (key, value) => (state[key] = key in state ? `${state[key]}, ${value}` : value);
    for (const [, oid, ref] of tree
      .get('.git/packed-refs')
      .bytes.toString()
      .matchAll(/^(\w+) (.+)$/gm))
      state[ref] = oid;
    for (const [name, file] of tree) {
      if (file && name.startsWith('.git/refs/')) state[name.slice('.git/'.length)] = text(name).trim();
      if (file && !name.startsWith('.git/')) state[`file ${name}`] = `${file.mode & 0o100 ? '+x ' : ''}${text(name)}`;
    }
    for (const line of listing('.git/config', 'config', '--local', '--list', '-z'))
      add(...`config ${line}`.split('\n'));
    for (const line of listing('.git/index', 'ls-files', '--stage', '-v', '-z'))
      add(`index ${line.split('\t')[1]}`, line.split('\t')[0]);
    return state;
  }

  putBack(tree) {
    const isIntact = (name) => this.image.has(name) && tree.has(name) && sameFile(this.image.get(name), tree.get(name));
    for (const name of [...tree.keys()].reverse())
      if (!isIntact(name)) fs.rmSync(this.repo.path(name), { recursive: true });
    for (const [name, file] of this.image) {
      if (isIntact(name)) continue;
      if (file) {
        fs.writeFileSync(this.repo.path(name), file.bytes, { mode: file.mode });
        fs.utimesSync(this.repo.path(name), file.mtime, file.mtime);
      } else {
        fs.mkdirSync(this.repo.path(name));
      }
    }
  }
}

/** The keys at which two states differ. */
function differences(a, b) {
  return Object.keys({ ...a, ...b }).filter((key) => a[key] !== b[key]);
}

module.exports = { Bench, differences };
