// A branch in a generated project, and the ways in which a server merges one.
const { newFile, withEdits } = require('./source');

class Topic {
  /** Its own commits, each `{ commit, edits }`. */
  steps = [];
  places = [];

  /** `lower` is the branch that it is stacked on. */
  constructor(project, base, name, lower) {
    Object.assign(this, { project, base, name, tip: lower?.tip ?? base.tip, inherited: lower?.places ?? [] });
    this.author = project.random.pick([0, 0, 0, 1, 2]);
  }

  get edits() {
    return this.steps.flatMap(({ edits }) => edits);
  }

  take() {
    this.places.push(...this.project.takeFunctions(this.base, this.tip.files));
    return this.places.at(-1);
  }

  commit(edits) {
    this.tip = this.project.onTop(this.tip, edits, { author: this.author });
    this.steps.push({ commit: this.tip, edits });
    return this;
  }

  /** Commits that change functions, often ones that were changed before, and add files. */
  work(commits = this.project.random.pick([1, 1, 1, 2, 2, 3, 4, 7, 14])) {
    const { project } = this;
    const { pick, chance } = project.random;
    for (let made = 0; made < commits; made++) {
      const known = [...this.places, ...this.inherited.filter(({ key }) => this.base.held.has(key))];
      const again = known.length && chance(0.5) ? [pick(known)] : [];
      if (again.length && !this.places.includes(again[0])) this.places.push(again[0]);
      const fresh = Array.from({ length: pick(again.length ? [0, 0, 1] : [1, 1, 2, 4]) }, () => this.take());
      const id = project.stamp();
      const added = chance(0.1) ? [{ id, file: newFile(project.random, id) }] : [];
      this.commit([...[...again, ...fresh].map((place) => project.editOf(this.tip.files, place)), ...added]);
    }
    return this;
  }

  mergeBaseIn() {
    if (this.base.tip.mark < this.steps[0].commit.mark) return this;
    const files = withEdits(this.base.tip.files, this.edits);
    this.tip = this.project.commit([this.tip, this.base.tip], files, { subject: 'Merge main', author: this.author });
    return this;
  }

  merge() {
    const { project, base } = this;
    base.tip = project.commit([base.tip, this.tip], withEdits(base.tip.files, this.edits), { subject: 'Merge' });
    return this;
  }

  /** A request of several commits has a title of its own, and the forge may put another name on it. */
  squash(more = []) {
    const { project, base, steps } = this;
    const title = steps.length === 1 && project.random.chance(0.7) ? steps[0].commit.subject : 'A request';
    const options = { subject: `${title} (#${project.stamp()})`, author: project.random.pick([this.author, 9]) };
    base.tip = project.onTop(base.tip, [...this.edits, ...more], options);
    return this;
  }

  rebase(steps = this.steps) {
    for (const { commit, edits } of steps)
      this.base.tip = this.project.onTop(this.base.tip, edits, {
        subject: commit.subject,
        author: this.author,
        copyOf: commit,
      });
    return this;
  }

  /** Others may change its functions again, except those that `upper` is changing too. */
  release(upper) {
    for (const place of this.places) if (!upper?.places.includes(place)) this.base.held.delete(place.key);
    return this;
  }
}

module.exports = { Topic };
