// Builds the VSIX, in the project's root unless --out names another file.
const fs = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { createVSIX } = require('@vscode/vsce');
const { name, version } = require('../package.json');
const { main, projectRoot, run } = require('./setup/run');

const MAX_BYTES = 500_000;

main(async () => {
  const { out } = parseArgs({ options: { out: { type: 'string' } } }).values;
  const packagePath = path.resolve(out ?? path.join(projectRoot, `${name}-${version}.vsix`));

  run(process.execPath, [path.join(__dirname, 'build.js'), '--production']);
  await createVSIX({
    cwd: projectRoot,
    packagePath,
    dependencies: false,
    // There is no repository URL to resolve the README's links against.
    allowMissingRepository: true,
    rewriteRelativeLinks: false,
  });

  const { size } = fs.statSync(packagePath);
  if (size > MAX_BYTES) {
    fs.rmSync(packagePath);
    throw new Error(`The VSIX is ${Math.ceil(size / 1000)} kB, over the limit of ${MAX_BYTES / 1000} kB.`);
  }
});
