// The result of a run, as it is handed between processes: how many tests passed and failed, and which were skipped.
const fs = require('node:fs');

const NONE = { passed: 0, failed: 0, skipped: [] };

function writeCounts(file, counts) {
  fs.writeFileSync(file, JSON.stringify({ ...NONE, ...counts }));
}

function readCounts(file) {
  return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : NONE;
}

function sumCounts(all) {
  const sum = (key) => all.reduce((total, counts) => total + counts[key], 0);
  return { passed: sum('passed'), failed: sum('failed'), skipped: all.flatMap(({ skipped }) => skipped) };
}

function formatCounts({ passed, failed, skipped }) {
  return `${passed} passed, ${failed} failed${skipped.length > 0 ? `, ${skipped.length} skipped` : ''}`;
}

module.exports = { formatCounts, readCounts, sumCounts, writeCounts };
