// Builds the VSIX, in the project's root unless --out names another file. --baseContentUrl and --baseImagesUrl say
// where the README's links and pictures are published.
const fs = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { createVSIX } = require('@vscode/vsce');
const { name, version } = require('../package.json');
const { main, projectRoot } = require('./setup/run');

const MAX_BYTES = 500_000;
const TEXT = { type: 'string' };

main(async () => {
  const { out, ...addresses } = parseArgs({ options: { out: TEXT, baseContentUrl: TEXT, baseImagesUrl: TEXT } }).values;
  const packagePath = path.resolve(out ?? path.join(projectRoot, `${name}-${version}.vsix`));
  const readmePath = addresses.baseContentUrl && 'README.md';
  await createVSIX({ cwd: projectRoot, packagePath, readmePath, ...addresses });

  const { size } = fs.statSync(packagePath);
  if (size > MAX_BYTES) {
    fs.rmSync(packagePath);
    throw new Error(`The VSIX is ${Math.ceil(size / 1000)} kB, over the limit of ${MAX_BYTES / 1000} kB.`);
  }
});
