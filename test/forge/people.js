// What people do on the forge: publish, fork, clone, and open and merge requests.
const assert = require('node:assert/strict');
const { randomBytes } = require('node:crypto');
const path = require('node:path');
const { until } = require('../../scripts/setup/until');
const { scratchFolder } = require('../support/environment');
const { Repository } = require('../support/repository');
const { startGitea } = require('./server');

let published = 0;

/** A `project` or a `request` is what Gitea's API says of it. */
class Person {
  password = randomBytes(12).toString('hex');

  constructor(name) {
    this.name = name;
  }

  send(method, url, body) {
    const authorization = `Basic ${btoa(`${this.name}:${this.password}`)}`;
    // Git blocks this process for long enough that the server may have closed a connection that was kept.
    const headers = { authorization, 'content-type': 'application/json', connection: 'close' };
    return fetch(url, { method, headers, body: JSON.stringify(body) });
  }

  async api(method, route, body) {
    const response = await this.send(method, `${this.address}/api/v1/${route}`, body);
    const text = await response.text();
    assert.ok(response.ok, `${method} ${route}: ${response.status} ${text}`);
    return text && JSON.parse(text);
  }

  get credentialHelper() {
    return `!f() { echo username=${this.name}; echo password=${this.password}; }; f`;
  }

  /** A new project, with one commit on `main`. */
  publish(options) {
    const name = `shop-${++published}`;
    return this.api('POST', 'user/repos', { name, auto_init: true, default_branch: 'main', ...options });
  }

  fork(project) {
    return this.api('POST', `repos/${project.full_name}/forks`, {});
  }

  /** A clone that is signed in as this person. */
  clone(project, ...options) {
    const repo = new Repository(path.join(scratchFolder(), 'repo'));
    const signIn = ['--config', `credential.helper=${this.credentialHelper}`];
    new Repository(path.dirname(repo.root)).git('clone', '-q', ...signIn, ...options, project.clone_url, repo.root);
    return repo;
  }

  /** Pushes a new branch with a commit for each of `commits`, and returns the clone, which is on `main` again. */
  async pushBranch(project, branch, commits = [{ 'who.txt': `${this.name}:${branch}\n` }]) {
    const repo = this.clone(project);
    repo.git('switch', '-q', '-c', branch);
    for (const files of commits) repo.commit(files);
    repo.git('push', '-q', '-u', 'origin', branch);
    repo.git('switch', '-q', 'main');
    // Gitea takes note of a push in the background.
    const url = `${this.address}/api/v1/repos/${project.full_name}/branches/${branch}`;
    await until(`Gitea to list ${branch}`, async () => (await this.send('GET', url)).ok);
    return repo;
  }

  /** `head` is a branch, or `owner:branch` for a fork's. */
  openRequest(project, head) {
    return this.api('POST', `repos/${project.full_name}/pulls`, { title: 'Take this', base: 'main', head });
  }

  /** Gitea answers 405 until it has checked the request for conflicts. */
  async squash({ base, number }) {
    const url = `${this.address}/api/v1/repos/${base.repo.full_name}/pulls/${number}/merge`;
    const merge = async () => (await this.send('POST', url, { Do: 'squash', delete_branch_after_merge: true })).status;
    assert.equal(await until('the request to be mergeable', merge, (status) => status !== 405), 200);
  }

  /** The lines under "Checkout" on the request's page. */
  async checkoutInstructions(request) {
    const page = await (await this.send('GET', request.html_url)).text();
    const block = /<div>\s*git fetch [^]*?git checkout [^<]*/.exec(page)?.[0];
    assert.ok(block, `${request.html_url} shows no instructions`);
    const lines = block
      .split(/<\/?div>/)
      .map((line) => line.replace(/<origin-url data-url="(.*?)">/, `${this.address}$1`));
    return lines
      .map((line) => line.replace(/<.*?>/g, '').replace(/\s+/g, ' ').trim())
      .filter(Boolean)
      .join('\n');
  }
}

/** Runs one forge around the calling suite, and returns a person with an account for each name. */
function peopleOnGitea(...names) {
  const people = names.map((name) => new Person(name));
  let server;
  before(async function () {
    this.timeout(180_000);
    server = await startGitea(people);
    for (const person of people) person.address = server.address;
  });
  after(() => server?.stop());
  return people;
}

module.exports = { peopleOnGitea };
