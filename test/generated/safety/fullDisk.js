// Switches on the small file system given, with more room each time until it works, and prints the outcomes met.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { runTask } = require('../../support/box');
const { Repository } = require('../../support/repository');
const { assertRecovers } = require('./recovery');
const { copyFolder, readState } = require('../../support/state');

const PAGE = 4096;

async function main(disk) {
  const template = Repository.create({ 'a.txt': 'a\n', 'b.txt': 'b\n' });
  template.side('topic', { 'a.txt': 'topic\n', 'large.txt': 'x'.repeat(6 * PAGE) });
  template.stage({ 'a.txt': 'staged\n' }).write({ 'a.txt': 'unstaged\n' });
  const before = readState(template);
  const repo = new Repository(path.join(disk, 'repo'));
  const filler = path.join(disk, 'filler');
  const outcomes = new Set();
  for (let room = 0; !outcomes.has('moved'); room += PAGE) {
    fs.rmSync(repo.root, { recursive: true, force: true });
    copyFolder(template.root, repo.root);
    const { bavail, bsize } = fs.statfsSync(disk);
    fs.writeFileSync(filler, Buffer.alloc(bavail * bsize - room));
    const start = { kind: 'branch', name: 'topic', rev: 'refs/heads/topic' };
    const result = await runTask(
      repo,
      { kind: 'create', branch: 'fresh', start, options: {} },
      { answers: ['discard'] },
    );
    fs.rmSync(filler);
    outcomes.add(result.kind);
    if (result.kind !== 'moved') assert.match(result.detail ?? result.refusal.detail, /space|ENOSPC|write/i);
    if (result.kind !== 'moved') await assertRecovers(repo, result, before);
    else await assertRecovers(repo, { kind: 'failed', unfinished: result.backups[0] }, before);
  }
  console.log(JSON.stringify([...outcomes].sort()));
}

main(process.argv[2]);
