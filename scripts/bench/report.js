const { TIMES_THE_FLOOR, switchLimit } = require('./sizes');

const MEASURES = {
  open: 'Open',
  name: 'Find a name',
  words: 'Find two words',
  subject: 'Find a subject',
  coldStart: 'Right order at start-up',
  activation: 'Activation',
};
const HEADINGS = ['Refs', 'Measure', 'Built-in', 'Bare', 'Guided Checkout', 'Limit', 'Holds'];

function median(samples) {
  const sorted = samples.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

const whole = (number) => Math.round(number).toLocaleString('en-US');

/** One result per measure that was taken. Its limit is the tightest of those that the pickers which ran can give. */
function compare({ refs, faster = {}, limits = {} }, samples) {
  return Object.keys(MEASURES).flatMap((measure) => {
    const [builtIn, bare, ours] = [samples.builtIn, samples.bare, samples.ours].map((picker) =>
      picker?.[measure] ? median(picker[measure]) : undefined,
    );
    const bounds = [bare * TIMES_THE_FLOOR, builtIn / faster[measure], limits[measure]].filter(Number.isFinite);
    const limit = ours && bounds.length ? Math.min(...bounds) : undefined;
    return builtIn || bare || ours ? { refs, measure, builtIn, bare, ours, limit, holds: limit && ours <= limit } : [];
  });
}

function tableOf(headings, rows) {
  return [headings, headings.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function markdownTable(results) {
  const cell = (value, format) => (value === undefined ? '' : format(value));
  const rows = results.map(({ refs, measure, builtIn, bare, ours, limit, holds }) => [
    whole(refs),
    MEASURES[measure],
    ...[builtIn, bare, ours, limit].map((time) => cell(time, () => `${whole(time)} ms`)),
    cell(holds, () => (holds ? 'yes' : 'NO')),
  ]);
  return tableOf(HEADINGS, rows);
}

const switchHolds = ({ plain, ours }, limit = switchLimit) => ours <= limit(plain);

function switchTable(switches, limit = switchLimit) {
  const rows = switches.map((result) => [
    `${whole(result.changedFiles)}${result.staged ? ', and another is staged' : ''}`,
    ...[result.plain, result.ours, limit(result.plain)].map((time) => `${whole(time)} ms`),
    switchHolds(result, limit) ? 'yes' : 'NO',
  ]);
  return tableOf(['Files that differ', 'git switch', 'Guided Checkout', 'Limit', 'Holds'], rows);
}

module.exports = { compare, markdownTable, median, switchHolds, switchTable, tableOf };
