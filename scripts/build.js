// Builds dist/ and l10n/. With --production the bundle is minified and has no source map.
const fs = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { bundle } = require('./build/bundle');
const { listing } = require('./build/listing');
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
  const { files, inputs } = await bundle({ production });
  fs.rmSync(path.join(projectRoot, 'dist'), { recursive: true, force: true });
  for (const [name, code] of files) write(`dist/${name}`, code);
  write('dist/THIRD-PARTY-NOTICES.txt', thirdPartyNotices(inputs));
  write('dist/listing.md', listing(require('../package.json')));
  write('l10n/bundle.l10n.json', `${JSON.stringify(await extractStrings(), null, 2)}\n`);
});
