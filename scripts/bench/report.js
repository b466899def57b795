const { switchLimit } = require('./sizes');

const MEASURES = { open: 'Open', find: 'Find', firstOpen: 'First open', activation: 'Activation' };
const HEADINGS = ['Refs / files', 'Measure', 'Built-in', 'Bare', 'Guided Checkout', 'Ratio', 'Target', 'Holds'];

function median(samples) {
  const sorted = samples.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

const whole = (number) => Math.round(number).toLocaleString('en-US');
const speed = (ratio) => (ratio >= 1 ? `${ratio.toFixed(1)}x faster` : `${(1 / ratio).toFixed(1)}x slower`);

/** One result per measure. What needs a picker that was not run, or a target that is not set, is undefined. */
function compare({ refs, files, targets }, samples) {
  const ratios = ['open', 'find', 'firstOpen'].map((measure) => {
    const [builtIn, bare, ours] = [samples.builtIn, samples.bare, samples.ours].map((picker) =>
      picker?.[measure].length ? median(picker[measure]) : undefined,
    );
    const ratio = builtIn && ours && builtIn / ours;
    const target = targets[measure];
    return { refs, files, measure, builtIn, bare, ours, ratio, target, holds: ratio && target && ratio >= target };
  });
  const limit = targets.activation;
  const ours = samples.ours && median(samples.ours.activation);
  return limit && ours ? [...ratios, { refs, files, measure: 'activation', ours, limit, holds: ours < limit }] : ratios;
}

function tableOf(headings, rows) {
  return [headings, headings.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function markdownTable(results) {
  const cell = (value, format) => (value === undefined ? '' : format(value));
  const rows = results.map(({ refs, files, measure, builtIn, bare, ours, ratio, target, limit, holds }) => [
    `${whole(refs)} / ${whole(files)}`,
    MEASURES[measure],
    ...[builtIn, bare, ours].map((time) => cell(time, () => `${whole(time)} ms`)),
    cell(ratio, speed),
    cell(target, speed) || cell(limit, () => `under ${limit} ms`),
    cell(holds, () => (holds ? 'yes' : 'NO')),
  ]);
  return tableOf(HEADINGS, rows);
}

const switchHolds = ({ plain, ours }) => ours <= switchLimit(plain);

function switchTable(switches) {
  const rows = switches.map((result) => [
    `${whole(result.changedFiles)}${result.staged ? ', and another is staged' : ''}`,
    ...[result.plain, result.ours, switchLimit(result.plain)].map((time) => `${whole(time)} ms`),
    switchHolds(result) ? 'yes' : 'NO',
  ]);
  return tableOf(['Files that differ', 'git switch', 'Guided Checkout', 'Limit', 'Holds'], rows);
}

module.exports = { compare, markdownTable, median, switchHolds, switchTable, tableOf };
