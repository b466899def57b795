// Runs the tests and adds up their results. See docs/testing.md.
// node scripts/test.js [all | rest | LEVEL...] [--editor current|oldest] [--launcher desktop|code-server]
// [--git oldest|newest] [--grep PATTERN]
const path = require('node:path');
const { parseArgs } = require('node:util');
const { ensureDependencies } = require('./setup/dependencies');
const { main } = require('./setup/run');
const { createScratchFolder, removeFolder } = require('./setup/scratch');
const { formatCounts, readCounts, sumCounts } = require('./test/counts');
const { planSteps } = require('./test/plan');

const TEXT = { type: 'string' };

/** A run that crashes or finds no tests counts as a failure, so that it can never pass unnoticed. */
async function count(runLevel, options) {
  const scratch = createScratchFolder();
  const countsFile = path.join(scratch, 'counts.json');
  try {
    await runLevel({ ...options, countsFile });
    const counts = readCounts(countsFile);
    if (!options.grep && counts.passed + counts.failed + counts.skipped.length === 0) throw new Error('No tests ran.');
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

function printSummary(results) {
  console.log();
  for (const { title, counts, seconds } of results) {
    const verdict = counts.failed > 0 ? 'FAIL' : counts.passed > 0 ? 'ok  ' : 'SKIP';
    console.log(`${verdict} ${title} (${formatCounts(counts)}, in ${seconds} s)`);
    for (const skipped of counts.skipped) console.log(`       skipped: ${skipped}`);
  }
}

main(async () => {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { editor: TEXT, launcher: TEXT, git: TEXT, grep: TEXT },
  });
  const steps = planSteps(positionals, values);
  ensureDependencies();
  const runners = { ...require('./test/mocha'), ...require('./test/host') };

  const results = [];
  for (const step of steps) {
    console.log(`\n== ${step.title}`);
    const started = Date.now();
    const counts = await count(runners[step.level], { ...values, ...step });
    results.push({ title: step.title, counts, seconds: Math.round((Date.now() - started) / 1000) });
  }

  printSummary(results);
  const total = sumCounts(results.map(({ counts }) => counts));
  if (total.passed + total.failed === 0) console.log('No tests ran.');
  console.log(formatCounts(total));
  process.exitCode = total.failed > 0 || total.passed === 0 ? 1 : 0;
});
