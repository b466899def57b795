const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

function cacheRoot() {
  const { GUIDED_CHECKOUT_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const base = XDG_CACHE_HOME || LOCALAPPDATA || path.join(os.homedir(), '.cache');
  return path.resolve(GUIDED_CHECKOUT_CACHE || path.join(base, 'guided-checkout'));
}

/** Returns the cache folder `name`, which `fill` populates on first use. It is given a draft, and the place that the draft will have. */
function cached(name, fill) {
  const folder = path.join(cacheRoot(), name);
  if (fs.existsSync(folder)) return folder;

  // Filling aside and renaming means an interrupted or concurrent run never sees half a folder.
  fs.mkdirSync(cacheRoot(), { recursive: true });
  const draft = fs.mkdtempSync(`${folder}.draft-`);
  try {
    fill(draft, folder);
    if (!fs.existsSync(folder)) fs.renameSync(draft, folder);
  } finally {
    fs.rmSync(draft, { recursive: true, force: true });
  }
  return folder;
}

module.exports = { cacheRoot, cached };
