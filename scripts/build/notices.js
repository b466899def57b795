const fs = require('node:fs');
const path = require('node:path');
const { projectRoot } = require('../setup/run');

/** Greedy, so that a nested dependency is credited rather than the package it sits in. */
const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;

function notice(folder) {
  const read = (file) => fs.readFileSync(path.resolve(projectRoot, folder, file), 'utf8').trim();
  const { name, version, license } = JSON.parse(read('package.json'));
  const texts = fs
    .readdirSync(path.resolve(projectRoot, folder))
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .map(read);
  if (texts.length === 0) throw new Error(`${name} is bundled but has no licence file to ship with it.`);
  return [`${name} ${version} (${license})`, ...texts].join('\n\n');
}

/** The licence text of every package with code among `inputs`, which are entries of esbuild's metafile. */
function thirdPartyNotices(inputs) {
  const folders = inputs
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .flatMap(([file]) => PACKAGE_FOLDER.exec(file)?.[0] ?? []);
  const notices = [...new Set(folders)].map(notice).sort();
  return `${['Guided Checkout bundles the following packages.', ...notices].join(`\n\n${'-'.repeat(80)}\n\n`)}\n`;
}

module.exports = { thirdPartyNotices };
