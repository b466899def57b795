const { reporters } = require('mocha');
const { writeCounts } = require('./counts');

/** Mocha's usual output, plus a file of counts from which runs in several processes are added up. */
module.exports = class CountingReporter extends reporters.Spec {
  constructor(runner, options) {
    super(runner, options);
    runner.once('end', () => {
      const { passes, failures, pending } = runner.stats;
      writeCounts(options.reporterOption.countsFile, { passed: passes, failed: failures, skipped: pending });
    });
  }
};
