const fs = require('node:fs');
const path = require('node:path');
const { git } = require('../setup/git');

const DAY = 24 * 60 * 60 * 1000;

function write(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
}

function commit(folder, daysAgo, subject, files) {
  const date = new Date(Date.now() - daysAgo * DAY).toISOString();
  write(folder, files);
  git(folder, ['add', '--all']);
  git(folder, ['commit', '--message', subject], { env: { GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date } });
}

const price = (total) => `export function total(items) {
  const sum = items.reduce((sum, item) => sum + item.price * item.quantity, 0);
  return ${total};
}
`;

function createHistory(shop) {
  commit(shop, 90, 'Open the shop', {
    '.gitignore': '.env\n',
    'README.md': '# Shop\n\nA repository to try Guided Checkout in. Run "Checkout…" and type xxx.\n',
    'src/cart.js': 'export const cart = [];\n',
    'src/price.js': price('sum'),
  });
  git(shop, ['tag', '--annotate', '--message', 'First release', 'v1.0.0']);
  commit(shop, 40, 'Add the release checklist', { xxx: 'Before a release\n- Check prices\n- Count the stock\n' });
  git(shop, ['tag', '--annotate', '--message', 'Second release', 'v1.1.0']);
  commit(shop, 30, 'Describe shipping', { 'docs/shipping.md': '# Shipping\n\nOrders leave within two days.\n' });
}

/** `on` is the remote that has the branch. One with no `on` is local. */
const BRANCHES = [
  {
    name: 'xxx',
    on: 'origin1',
    daysAgo: 2,
    subject: 'Fix rounding',
    files: { 'src/price.js': price('Math.round(sum * 100) / 100') },
  },
  {
    name: 'xxx',
    on: 'origin2',
    daysAgo: 21,
    subject: 'Draft invoices',
    files: { 'src/invoice.js': 'export const invoices = [];\n' },
  },
  {
    name: 'payments',
    on: 'origin1',
    daysAgo: 5,
    subject: 'Accept cards',
    files: { 'src/payments.js': "export const methods = ['card'];\n" },
  },
  {
    name: 'release/1.2',
    on: 'origin2',
    daysAgo: 9,
    subject: 'Prepare 1.2',
    files: { 'CHANGES.md': '# 1.2\n\nFaster shipping.\n' },
  },
  {
    name: 'fix/empty-cart',
    daysAgo: 4,
    subject: 'Handle an empty cart',
    files: { 'src/cart.js': 'export const cart = [];\nexport const isEmpty = () => cart.length === 0;\n' },
  },
  // This one changes the edited file, so switching to it finds changes in the way.
  {
    name: 'feature/gift-cards',
    daysAgo: 1,
    subject: 'Sell gift cards',
    files: { xxx: 'Before a release, gift cards too\n- Check prices\n- Count the stock\n' },
  },
];

/** Gives `cart` more to find: a merged branch, a branch with the word only in its subject, and a deleted one. */
function addOlderWork(shop) {
  // Only its reflog tells a branch that was fast-forwarded into main from one that was never committed to.
  git(shop, ['update-ref', '-m', 'commit: The cart page', 'refs/heads/cart-page', 'v1.0.0^{commit}']);
  git(shop, ['switch', '--detach', 'main']);
  commit(shop, 6, 'Keep the cart after signing in', { 'src/session.js': 'export const keepsCart = true;\n' });
  git(shop, ['push', 'origin1', 'HEAD:refs/heads/SHOP-81']);
  git(shop, ['switch', '--create', 'spike/shared-cart', 'main']);
  commit(shop, 12, 'Try a cart for two', { 'src/share.js': 'export const guests = [];\n' });
  git(shop, ['switch', 'main']);
  git(shop, ['branch', '--delete', '--force', 'spike/shared-cart']);
}

/**
 * Creates the repository `shop` and its two remotes inside `parent`, and returns the path of `shop`.
 * It is on `main`, and `xxx` means three things: a branch on origin1, another on origin2, and an edited file.
 */
function createDemoRepository(parent) {
  const shop = path.join(parent, 'shop');
  git(parent, ['init', '--initial-branch=main', 'shop']);
  git(shop, ['config', 'core.autocrlf', 'false']);
  createHistory(shop);

  for (const remote of ['origin1', 'origin2']) {
    git(parent, ['init', '--bare', '--initial-branch=main', `${remote}.git`]);
    git(shop, ['remote', 'add', remote, path.join(parent, `${remote}.git`)]);
    git(shop, ['push', '--tags', remote, 'main']);
  }
  git(shop, ['branch', '--set-upstream-to=origin1/main']);

  addOlderWork(shop);

  for (const { name, on, daysAgo, subject, files } of BRANCHES) {
    git(shop, ['switch', ...(on ? ['--detach'] : ['--create', name]), 'main']);
    commit(shop, daysAgo, subject, files);
    if (on) git(shop, ['push', on, `HEAD:refs/heads/${name}`]);
  }

  git(shop, ['switch', 'main']);
  write(shop, { xxx: 'Before a release\n- Check prices\n- Count the stock twice\n- Test a refund\n- Tell support\n' });
  return shop;
}

module.exports = { createDemoRepository };
