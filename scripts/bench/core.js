// Measures what needs no editor, and fails if a target is missed. --no-switch leaves out the slow timing of switches,
// and --growth goes from 10,000 to 1,000,000 refs instead.
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { ensureDependencies } = require('../setup/dependencies');
const { main, projectRoot } = require('../setup/run');
const { switchHolds, switchTable, tableOf } = require('./report');
const { largeRepository } = require('./repository');
const { coreSwitchLimit, sizes } = require('./sizes');

const bundle = path.join(projectRoot, 'out', 'bench-probe.js');
const round = (number) => Math.round(number * 10) / 10;

function probe(repository, ...options) {
  const args = ['--expose-gc', bundle, largeRepository(repository), ...options];
  return JSON.parse(execFileSync(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] }));
}

async function limits(withSwitches) {
  const got = probe(sizes.large, ...(withSwitches ? ['switch'] : []));
  const rows = [
    ...Object.entries(got.keystrokes).map(([kind, time]) => [`Keystroke, 95th percentile: ${kind}`, time, 16, 'ms']),
    ['Show More', got.showAll, 50, 'ms'],
    ['From a cold start to the right order', got.coldStart, 3000, 'ms'],
    ['Longest block while loading', got.block, 50, 'ms'],
    ['Memory held', got.held, 100, 'MB'],
    ['Memory held after closing', got.heldAfterClosing, 5, 'MB'],
    ['Processes started when nothing changed', got.idleProcesses, 0, ''],
    [
      'Clean Up, in a repository of 200 branches and 50,000 commits',
      await require('./cleanUp').timeCleanUp(),
      3000,
      'ms',
    ],
  ];
  const cells = rows.map(([name, value, limit, unit]) => [
    name,
    `${round(value)} ${unit}`,
    `${Math.round(limit)} ${unit}`,
    value <= limit ? 'yes' : 'NO',
  ]);
  console.log(tableOf(['At 100,000 refs and 200,000 files', 'Measured', 'Limit', 'Holds'], cells));
  if (withSwitches) console.log(`\n${switchTable(got.switches, coreSwitchLimit)}`);
  return (
    rows.every(([, value, limit]) => value <= limit) && got.switches.every((each) => switchHolds(each, coreSwitchLimit))
  );
}

function growth() {
  // Timings on a shared machine scatter by about this much.
  const LINEAR = 10 * 1.25;
  const cells = [];
  for (const loose of [false, true]) {
    let smaller;
    for (const refs of [10_000, 100_000, 1_000_000]) {
      const { load, keystrokes, held } = probe({ refs, files: 100, loose });
      const figures = [load, Math.max(...Object.values(keystrokes)), held];
      const isLinear = smaller && figures.every((figure, index) => figure <= smaller[index] * LINEAR);
      const shown = figures.map((figure, index) => `${round(figure)} ${index < 2 ? 'ms' : 'MB'}`);
      cells.push([
        `${refs.toLocaleString('en-US')} ${loose ? 'loose' : 'packed'}`,
        ...shown,
        !smaller ? '' : isLinear ? 'yes' : 'NO',
      ]);
      smaller = figures;
    }
  }
  console.log(tableOf(['Refs', 'Full load', 'Keystroke', 'Memory', 'Linear'], cells));
  return cells.every((row) => row.at(-1) !== 'NO');
}

main(async () => {
  const { values } = parseArgs({ options: { growth: { type: 'boolean' }, 'no-switch': { type: 'boolean' } } });
  ensureDependencies();
  require('esbuild').buildSync({
    entryPoints: [path.join(__dirname, 'probe.js')],
    outfile: bundle,
    bundle: true,
    platform: 'node',
  });
  if (!(values.growth ? growth() : await limits(!values['no-switch']))) process.exitCode = 1;
});
