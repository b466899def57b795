// Times actions on many edits, a very large file and many ignored files, beside git. Fails if a target is missed.
// Naming some of `many`, `large` and `ignored` runs only those.
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { ensureDependencies } = require('../setup/dependencies');
const { isolatedGitEnvironment } = require('../setup/git');
const { main, projectRoot } = require('../setup/run');
const { tableOf } = require('./report');

const PARTS = ['many', 'large', 'ignored'];

main(() => {
  const parts = process.argv.length > 2 ? process.argv.slice(2) : PARTS;
  const unknown = parts.find((part) => !PARTS.includes(part));
  if (unknown) throw new Error(`Unknown part "${unknown}". Choose from ${PARTS.join(', ')}.`);
  ensureDependencies();
  const outfile = path.join(projectRoot, 'out', 'bench-edits.js');
  require('esbuild').buildSync({
    entryPoints: [path.join(__dirname, 'editsProbe.js')],
    outfile,
    bundle: true,
    platform: 'node',
  });
  const options = { env: isolatedGitEnvironment(), stdio: ['ignore', 'pipe', 'inherit'] };
  const rows = parts.flatMap((part) => JSON.parse(execFileSync(process.execPath, [outfile, part], options)));
  const cells = rows.map(({ name, git, ours, limit, unit }) => [
    name,
    ...[git, ours, limit].map((value) =>
      value === undefined ? '' : `${Math.round(value).toLocaleString('en-US')} ${unit}`,
    ),
    ours <= limit ? 'yes' : 'NO',
  ]);
  console.log(tableOf(['Measure', 'Git', 'Guided Checkout', 'Limit', 'Holds'], cells));
  if (rows.some(({ ours, limit }) => !(ours <= limit))) process.exitCode = 1;
});
