// The ESLint rules that keep src in the shape of docs/architecture.md.
const fs = require('node:fs');
const path = require('node:path');
const { projectRoot } = require('../setup/run');

/**
 * Layers from the top down. In each, the `entries` stand above its `folders`, which are listed from the top down too.
 * Any other file at the top of a layer is shared: everything in the layer may import it, and it takes only types back.
 */
const LAYERS = [
  {
    name: 'ui',
    entries: ['lazy', 'statusBar', 'warmUp'],
    folders: ['commands', 'terminal', 'picker', 'actions', 'repositories', 'feedback', 'text'],
    forbidden: /^simple-git|child_process/,
  },
  {
    name: 'checkout',
    entries: ['perform', 'task'],
    folders: [
      'undo',
      'branches',
      'worktrees',
      'switch',
      'restore',
      'fetch',
      'edits',
      'checks',
      'apply',
      'backup',
      'workTree',
    ],
    forbidden: /^vscode$|^simple-git|child_process/,
  },
  { name: 'git', entries: [], folders: ['catalog', 'commands'], forbidden: /^vscode$|child_process/ },
  {
    name: 'resolve',
    entries: ['resolve'],
    folders: ['read', 'rows', 'paste', 'refs', 'search', 'parse'],
    forbidden: /^vscode$|^simple-git|^(node:)?(fs|child_process|net|https?|os)(\/|$)/,
  },
];

/** `level` and `rank` count from the top. A folder that is not listed has no rank. */
function placeOf(file) {
  const parts = path.relative(path.join(projectRoot, 'src'), file).replace(/\.ts$/, '').split(path.sep);
  const level = LAYERS.findIndex(({ name }) => name === parts[0]);
  const { entries = [], folders = [], forbidden = LAYERS[0].forbidden } = LAYERS[level] ?? {};
  const isShared = level >= 0 && parts.length === 2 && !entries.includes(parts[1]);
  const rank = parts.length > 2 ? folders.indexOf(parts[1]) + 1 || undefined : isShared ? Infinity : 0;
  return { name: parts.join('/'), layer: parts[0], level, rank, isShared, forbidden };
}

/** Why `file` may not import `source`, if it may not. */
function findBreach(file, source, typesOnly) {
  const from = placeOf(file);
  if (from.rank === undefined) return `Give the folder of ${from.name} a place in scripts/lint/rules.js.`;
  if (!source.startsWith('.')) return from.forbidden.test(source) ? `${from.layer} may not use ${source}.` : undefined;
  const to = placeOf(path.resolve(path.dirname(file), source));
  if (to.level < from.level) return `${from.layer} may not import the layer above it, ${to.layer}.`;
  // The git layer fills the lists that the resolver searches, as git's output arrives.
  if (from.layer === 'git' && to.layer === 'resolve' && !typesOnly && !to.name.startsWith('resolve/search/'))
    return 'git may import only types from resolve, and its lists of names.';
  if (to.level === from.level && to.rank < from.rank && !(from.isShared && typesOnly))
    return `${from.name} may not import ${to.name}, which stands above it.`;
  return undefined;
}

/** The shortest chain of imports from `from` to `to`. Those of types count too, which the usual lint plugins pass over. */
function findChain(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, chain] of chains) {
    if (file === to) return chain;
    const code = fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '';
    for (const [, source] of code.matchAll(/(?:from |import\()'(\.[^']*)'/g)) {
      const next = path.resolve(path.dirname(file), `${source}.ts`);
      if (!chains.has(next)) chains.set(next, [...chain, next]);
    }
  }
  return undefined;
}

/** The cycle that `file` would close by importing `source`, if it would. */
function findCycle(file, source) {
  const chain = source.startsWith('.') ? findChain(path.resolve(path.dirname(file), `${source}.ts`), file) : undefined;
  return chain && `This closes a cycle: ${[file, ...chain].map((each) => placeOf(each).name).join(' → ')}.`;
}

const importOrder = {
  create(context) {
    const check = (node) => {
      const [file, source] = [context.filename, node.source?.value];
      const message = source && (findBreach(file, source, node.importKind === 'type') ?? findCycle(file, source));
      if (message) context.report({ node, message });
    };
    return { 'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration': check };
  },
};

const jobComment = {
  create: (context) => ({
    Program() {
      if (!context.sourceCode.text.startsWith('// '))
        context.report({ loc: { line: 1, column: 0 }, message: 'Open the file with a line or two on its job.' });
    },
  }),
};

module.exports = { findBreach, findCycle, importOrder, jobComment };
