// Builds dist/ and l10n/. With --production the bundle is minified and has no source map.
const fs = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');
const esbuild = require('esbuild');
const { thirdPartyNotices } = require('./build/notices');
const { extractStrings } = require('./build/strings');
const { main, projectRoot } = require('./setup/run');

function write(name, text) {
  const file = path.join(projectRoot, name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

main(async () => {
  const { production } = parseArgs({ options: { production: { type: 'boolean', default: false } } }).values;
  const { metafile } = await esbuild.build({
    absWorkingDir: projectRoot,
    entryPoints: ['src/extension.ts'],
    outfile: 'dist/extension.js',
    bundle: true,
    external: ['vscode'],
    platform: 'node',
    target: 'node20',
    minify: production,
    sourcemap: !production,
    metafile: true,
  });
  write('dist/THIRD-PARTY-NOTICES.txt', thirdPartyNotices(metafile.outputs['dist/extension.js']));
  write('l10n/bundle.l10n.json', `${JSON.stringify(await extractStrings(), null, 2)}\n`);
});
