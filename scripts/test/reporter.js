// Mocha's usual output, plus a file of counts from which runs in several processes are added up.
const { reporters } = require('mocha');
const { writeCounts } = require('./counts');

module.exports = class CountingReporter extends reporters.Spec {
  constructor(runner, options) {
    super(runner, options);
    const skipped = [];
    runner.on('pending', (test) => skipped.push(test.fullTitle()));
    runner.once('end', () => {
      const { passes, failures } = runner.stats;
      writeCounts(options.reporterOption.countsFile, { passed: passes, failed: failures, skipped });
    });
  }
};
