// What the example tests share.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { scratchFolder } = require('./environment');
const { runTask, undo } = require('./box');
const { itOnLinux, itOnPosix } = require('./needs');
const { Repository } = require('./repository');
const { copyOf, readState } = require('./state');

/** Nine lines, with some replaced: edits to the first, fifth and ninth merge cleanly. */
function lines(replaced = {}) {
  return Array.from({ length: 9 }, (_, index) => `${replaced[index + 1] ?? `line ${index + 1}`}\n`).join('');
}

let shopTemplate;

/** On `main`. The branch `topic` changes the first line of `a.txt` and adds `new.txt`; `b.txt` is the same on both. */
function shop() {
  shopTemplate ??= Repository.create({ 'a.txt': lines(), 'b.txt': 'b\n', '.gitignore': '.env\nbuild/\n' }).side(
    'topic',
    {
      'a.txt': lines({ 1: 'topic' }),
      'new.txt': 'topic\n',
    },
  );
  return copyOf(shopTemplate);
}

const switchTask = (branch, options = {}) => ({ kind: 'switch', branch, options });

/** Options are those of `runTask`, and the move's own as `flags`. */
function switchTo(repo, branch, answers = [], { flags, ...options } = {}) {
  return runTask(repo, switchTask(branch, flags), { answers, ...options });
}

async function assertUndoes(repo, result, before) {
  const undone = await undo(repo, result);
  assert.deepEqual([undone.kind, undone.detail, undone.asked], ['undone', undefined, []]);
  assert.deepEqual(readState(repo), before);
  return undone;
}

const kinds = ({ asked }) => asked.map(({ kind }) => kind);

async function withEnvironment(variables, work) {
  const saved = { ...process.env };
  Object.assign(process.env, variables);
  try {
    return await work();
  } finally {
    for (const name of Object.keys(variables)) {
      if (name in saved) process.env[name] = saved[name];
      else delete process.env[name];
    }
  }
}

/** A launcher for real git, behind a line of shell that sees its arguments first. */
function gitBehind(script) {
  const binary = path.join(scratchFolder(), 'git');
  fs.writeFileSync(binary, `#!/bin/sh\n${script}\nexec git "$@"\n`, { mode: 0o755 });
  return { binary };
}

module.exports = {
  assertUndoes,
  gitBehind,
  itOnLinux,
  itOnPosix,
  kinds,
  lines,
  shop,
  switchTask,
  switchTo,
  withEnvironment,
};
