const fs = require('node:fs');
const path = require('node:path');
const { getL10nJson } = require('@vscode/l10n-dev');
const { projectRoot } = require('../setup/run');

/** The English text of every `l10n.t` call in src, which translations start from. */
function extractStrings() {
  const src = path.join(projectRoot, 'src');
  const files = fs.readdirSync(src, { recursive: true }).filter((file) => file.endsWith('.ts'));
  return getL10nJson(
    files.sort().map((file) => ({ extension: '.ts', contents: fs.readFileSync(path.join(src, file), 'utf8') })),
  );
}

module.exports = { extractStrings };
