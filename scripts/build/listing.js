// The text of the Extensions view and the Marketplace, which can follow only absolute links.
const fs = require('node:fs');
const path = require('node:path');
const { projectRoot } = require('../setup/run');

const USER_PAGES = ['using', 'typing', 'pasting', 'branches', 'backups'];
/** The forges whose addresses vsce can resolve links against. */
const KNOWN_FORGE = /git(hub|lab)(\.com\/|:)/;
const FOR_CONTRIBUTORS = /<!-- contributors -->[^]*?<!-- \/contributors -->\n*/g;

const read = (file) => fs.readFileSync(path.join(projectRoot, file), 'utf8');

function withoutRelativeLinks(markdown) {
  return markdown.replace(/^!\[[^\]]*\]\((?!https:)[^)]*\)\n*/gm, '').replace(/\[([^\]]*)\]\((?!https:)[^)]*\)/g, '$1');
}

/** With an address it is the README, whose links vsce completes. Without one, the manual is appended in their place. */
function listing({ repository, vsce = {} }) {
  const readme = read('README.md');
  if (vsce.baseContentUrl || KNOWN_FORGE.test(repository?.url ?? repository ?? '')) return readme;
  const pages = USER_PAGES.map((page) => read(`docs/${page}.md`).replace(/^#+ /gm, '#$&'));
  return withoutRelativeLinks([readme, ...pages].join('\n').replace(FOR_CONTRIBUTORS, ''));
}

module.exports = { listing };
