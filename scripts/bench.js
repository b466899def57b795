// Times VS Code's picker, ours and a bare QuickPick in one editor, and fails if a target is missed.
// Options: --size small|medium|large, --loose, --picker builtIn|ours|bare, --editor current|oldest, --rounds N,
// --starts N, --no-switch.
const os = require('node:os');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { measurePickers, pickerNames } = require('./bench/pickers');
const { compare, markdownTable, switchHolds, switchTable } = require('./bench/report');
const { largeRepository } = require('./bench/repository');
const { sizes } = require('./bench/sizes');
const { measureSwitch } = require('./bench/switching');
const { editorVersion } = require('./editor/versions');
const { ensureDependencies } = require('./setup/dependencies');
const { git } = require('./setup/git');
const { main, projectRoot } = require('./setup/run');

function oneOrAll(option, value, choices) {
  if (value === undefined) return choices;
  if (!choices.includes(value)) throw new Error(`--${option} takes one of ${choices.join(', ')}.`);
  return [value];
}

function positive(option, value) {
  if (!/^[1-9]\d*$/.test(value)) throw new Error(`--${option} takes a whole number from 1 up.`);
  return Number(value);
}

function readArguments() {
  const { values } = parseArgs({
    options: {
      size: { type: 'string' },
      loose: { type: 'boolean', default: false },
      picker: { type: 'string' },
      editor: { type: 'string', default: 'current' },
      rounds: { type: 'string' },
      starts: { type: 'string' },
      'no-switch': { type: 'boolean', default: false },
    },
  });
  const rounds = values.rounds !== undefined && { rounds: positive('rounds', values.rounds) };
  const starts = values.starts !== undefined && { starts: positive('starts', values.starts) };
  const switches = values['no-switch'] && { switchedFiles: [] };
  return {
    ...values,
    chosenSizes: oneOrAll('size', values.size, Object.keys(sizes)).map((name) => ({
      ...sizes[name],
      ...rounds,
      ...starts,
      ...switches,
    })),
    names: oneOrAll('picker', values.picker, pickerNames),
  };
}

main(async () => {
  const { chosenSizes, loose, names, editor } = readArguments();
  const { codeServer } = editorVersion(editor);
  ensureDependencies();
  const running = await require('./editor/driver').launchEditor({
    editor,
    helpers: [path.join(__dirname, 'bench', 'bare')],
  });

  const results = [];
  const switches = [];
  try {
    for (const size of chosenSizes) {
      const folder = largeRepository({ ...size, loose });
      console.error(`Measuring at ${size.refs} refs.`);
      results.push(...compare(size, await measurePickers(running, folder, { ...size, names })));
      for (const files of (names.includes('ours') && size.switchedFiles) || []) {
        switches.push(await measureSwitch(running, folder, files, size.rounds));
      }
    }
  } finally {
    await running.close();
  }

  console.log(`\n${markdownTable(results)}\n`);
  if (switches.length) console.log(`From Enter to the new branch in the status bar:\n\n${switchTable(switches)}\n`);
  const rounds = chosenSizes.map((size) => size.rounds).join(', ');
  console.log(`Medians of ${rounds} rounds, with ${loose ? 'loose' : 'packed'} refs.`);
  const machine = `${os.availableParallelism()} cores of ${os.cpus()[0].model}`;
  console.log(`code-server ${codeServer}, ${git(projectRoot, ['--version'])}, ${machine}.`);
  if (results.some(({ holds }) => holds === false) || !switches.every((each) => switchHolds(each)))
    process.exitCode = 1;
});
