const path = require('node:path');
const esbuild = require('esbuild');
const { projectRoot } = require('../setup/run');

/**
 * The extension's code as `{ files, inputs }`, where `files` maps names to text. What `src` loads with `import()` gets
 * a file of its own, so that activation does not compile it. esbuild splits only ES modules, so each piece is then
 * turned into CommonJS, which every supported editor loads.
 */
async function bundle({ production }) {
  const shared = { platform: 'node', target: 'node20', minify: production, sourcemap: !production && 'inline' };
  const { metafile, outputFiles } = await esbuild.build({
    ...shared,
    absWorkingDir: projectRoot,
    entryPoints: ['src/extension.ts'],
    outdir: 'dist',
    bundle: true,
    splitting: true,
    format: 'esm',
    external: ['vscode'],
    metafile: true,
    write: false,
  });
  const toCommonJs = { ...shared, format: 'cjs', supported: { 'dynamic-import': false } };
  return {
    files: new Map(
      outputFiles.map((file) => [path.basename(file.path), esbuild.transformSync(file.text, toCommonJs).code]),
    ),
    inputs: Object.values(metafile.outputs).flatMap(({ inputs }) => Object.entries(inputs)),
  };
}

module.exports = { bundle };
