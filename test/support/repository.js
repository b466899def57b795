const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { scratchFolder } = require('./environment');

/** A real repository in a temporary folder. */
class Repository {
  constructor(root) {
    this.root = root;
  }

  /** On `main`, with one commit of `files`, or unborn when there are none. */
  static create(files = { 'readme.txt': 'base\n' }, initOptions = []) {
    const repo = new Repository(path.join(scratchFolder(), 'repo'));
    fs.mkdirSync(repo.root);
    repo.git('init', '-q', '--template=', '-b', 'main', ...initOptions);
    if (Object.keys(files).length) repo.commit(files);
    return repo;
  }

  tryGit(...args) {
    return spawnSync('git', args, { cwd: this.root, encoding: 'utf8', maxBuffer: 1 << 28 });
  }

  git(...args) {
    const { status, stdout, stderr } = this.tryGit(...args);
    if (status !== 0) throw new Error(`git ${args.join(' ')}: ${stderr}`);
    return stdout.replace(/\n$/, '');
  }

  path(file) {
    return path.join(this.root, file);
  }

  /** `null` deletes. */
  write(files) {
    for (const [file, content] of Object.entries(files)) {
      if (content === null) {
        fs.rmSync(this.path(file), { recursive: true });
      } else {
        fs.mkdirSync(path.dirname(this.path(file)), { recursive: true });
        fs.writeFileSync(this.path(file), content);
      }
    }
    return this;
  }

  read(file) {
    try {
      return fs.existsSync(this.path(file)) ? fs.readFileSync(this.path(file), 'utf8') : undefined;
    } catch (error) {
      // The extension can remove it between the two calls.
      if (error.code === 'ENOENT') return undefined;
      throw error;
    }
  }

  stage(files) {
    this.write(files).git('--literal-pathspecs', 'add', '-f', '-A', '--', ...Object.keys(files));
    return this;
  }

  commit(files, message = `Write ${Object.keys(files)}`) {
    this.stage(files).git('commit', '-q', '--allow-empty', '-m', message);
    return this.oid('HEAD');
  }

  /** A branch off the current one with one commit; HEAD comes back. */
  side(branch, files) {
    this.git('switch', '-q', '-c', branch);
    this.commit(files);
    this.git('switch', '-q', '-');
    return this;
  }

  /** A remote on disk, not yet fetched. Each branch has a commit of its own, named in `who.txt`. */
  server(name, ...branches) {
    const server = new Repository(path.join(this.root, '..', `server-${name.replaceAll('/', '-')}`));
    this.git('clone', '-q', '.', server.root);
    for (const branch of branches) {
      server.git('switch', '-q', '--no-track', '-C', branch, 'origin/main');
      server.commit({ 'who.txt': `${name}:${branch}\n` });
    }
    this.git('remote', 'add', name, server.root);
    return server;
  }

  hook(name, script) {
    this.write({ [`.git/hooks/${name}`]: `#!/bin/sh\n${script}\n` });
    fs.chmodSync(this.path(`.git/hooks/${name}`), 0o755);
  }

  oid(rev) {
    return this.git('rev-parse', '--verify', rev);
  }

  /** The current branch, or undefined when detached. */
  get branch() {
    return this.tryGit('symbolic-ref', '-q', 'HEAD').stdout.trim().replace('refs/heads/', '') || undefined;
  }

  /** As `origin refs/heads/x`, or an empty string. */
  upstream(branch) {
    const value = (key) => this.tryGit('config', `branch.${branch}.${key}`).stdout.trim();
    return `${value('remote')} ${value('merge')}`.trim();
  }

  status() {
    return this.git('status', '--porcelain', '--no-renames', '-uall').split('\n').filter(Boolean);
  }

  /** Every file on disk, with its mode and bytes. */
  files(folder = '') {
    const entries = fs.readdirSync(this.path(folder)).filter((name) => name !== '.git');
    return Object.fromEntries(
      entries.flatMap((name) => {
        const file = path.posix.join(folder, name);
        const stats = fs.lstatSync(this.path(file));
        if (stats.isDirectory()) return Object.entries(this.files(file));
        if (stats.isSymbolicLink()) return [[file, `link ${fs.readlinkSync(this.path(file))}`]];
        return [[file, `${(stats.mode & 0o777).toString(8)} ${fs.readFileSync(this.path(file), 'latin1')}`]];
      }),
    );
  }

  /** Everything that Undo promises to bring back. */
  snapshot() {
    return {
      head: this.branch ?? this.oid('HEAD'),
      branches: this.git('for-each-ref', '--format=%(refname) %(objectname)', 'refs/heads'),
      // The editor's own Git notes a merge base for each branch it sees, whenever it likes.
      config: this.tryGit('config', '--local', '--get-regexp', '^(branch|remote)\\.')
        .stdout.split('\n')
        .filter((line) => !line.includes('.vscode-merge-base '))
        .sort(),
      stashes: this.git('stash', 'list', '--format=%H %gs'),
      index: this.git('ls-files', '--stage', '-v'),
      files: this.files(),
    };
  }
}

module.exports = { Repository };
