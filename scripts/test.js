// Runs the tests: node scripts/test.js [core] [actions] [generated] [host] [journeys]
// [--editor current|oldest] [--launcher desktop|code-server] [--grep PATTERN]. Without arguments it runs all.
const path = require('node:path');
const { parseArgs } = require('node:util');
const { editorNames, editorVersion } = require('./editor/versions');
const { ensureDependencies } = require('./setup/dependencies');
const { main } = require('./setup/run');
const { createScratchFolder, removeFolder } = require('./setup/scratch');
const { formatCounts, readCounts, sumCounts } = require('./test/counts');

const LEVELS = ['core', 'actions', 'generated', 'host', 'journeys'];
const IN_AN_EDITOR = ['host', 'journeys'];
const LAUNCHERS = ['desktop', 'code-server'];

function readArguments() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { editor: { type: 'string' }, launcher: { type: 'string' }, grep: { type: 'string' } },
  });
  const unknown = positionals.find((level) => !LEVELS.includes(level));
  if (unknown) throw new Error(`Unknown level "${unknown}". Choose from ${LEVELS.join(', ')}.`);
  if (values.launcher && !LAUNCHERS.includes(values.launcher)) {
    throw new Error(`Unknown launcher "${values.launcher}". Choose ${LAUNCHERS.join(' or ')}.`);
  }
  if (values.editor) editorVersion(values.editor);
  return { ...values, levels: positionals.length > 0 ? positionals : LEVELS };
}

/** A run that crashes or finds no tests counts as a failure, so that it can never pass unnoticed. */
async function count(runLevel, options) {
  const scratch = createScratchFolder();
  const countsFile = path.join(scratch, 'counts.json');
  try {
    await runLevel({ ...options, countsFile });
    const counts = readCounts(countsFile);
    if (!options.grep && counts.passed + counts.failed + counts.skipped === 0) throw new Error('No tests ran.');
    return counts;
  } catch (error) {
    const counts = readCounts(countsFile);
    if (counts.failed > 0) return counts;
    console.error(error.message);
    return { ...counts, failed: 1 };
  } finally {
    removeFolder(scratch);
  }
}

main(async () => {
  const { levels, editor, launcher, grep } = readArguments();
  ensureDependencies();
  const runners = { ...require('./test/mocha'), ...require('./test/host') };

  const results = new Map();
  for (const level of levels) {
    for (const each of !IN_AN_EDITOR.includes(level) ? [undefined] : editor ? [editor] : editorNames) {
      const title = each ? `${level}, ${each} editor` : level;
      console.log(`\n== ${title}`);
      results.set(title, await count(runners[level], { editor: each, launcher, grep }));
    }
  }

  const total = sumCounts([...results.values()]);
  console.log();
  for (const [title, counts] of results) console.log(`${counts.failed > 0 ? 'FAIL' : 'ok  '} ${title}`);
  if (total.passed + total.failed === 0) console.log('No tests ran.');
  console.log(formatCounts(total));
  process.exitCode = total.failed > 0 || total.passed === 0 ? 1 : 0;
});
