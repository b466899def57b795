// Source files made of functions that look much alike, and edits to them. `files` maps an id to `{ path, blocks }`.
const VERBS = ['load', 'save', 'find', 'check', 'merge', 'send', 'parse', 'list', 'drop', 'count'];
const NOUNS = ['Order', 'Cart', 'Coupon', 'Invoice', 'Refund', 'Stock', 'User', 'Price', 'Parcel', 'Tax'];
/** Every function has one, so the same edit fits in many places. */
const GUARD = ['  if (!item) {', '    return null;', '  }'];
const STATEMENTS = [
  ['  await store.flush();'],
  ['  const rows = await store.find(item.id);'],
  ['  for (const row of rows) {', '    total += row.amount;', '  }'],
  ['  try {', '    await store.put(item);', '  } catch (error) {', '    log.warn(error);', '  }'],
  [''],
];

function newFunction(random) {
  const body = random.some(STATEMENTS, 0.5).flat();
  const name = random.pick(VERBS) + random.pick(NOUNS);
  return [`async function ${name}(store, item) {`, ...GUARD, ...body, '  return item;', '}', ''];
}

function newFile(random, id) {
  const blocks = Array.from({ length: random.pick([3, 6, 12]) }, () => newFunction(random));
  return { path: `src/${random.pick(NOUNS).toLowerCase()}/file${id}.js`, blocks };
}

/** Adds, changes or removes a line between the function's first line and its `return`. `stamp` makes the line unlike any other. */
function editFunction(random, lines, stamp) {
  const at = 1 + random.pick([...Array(lines.length - 4).keys()]);
  const line = `  log.debug('step ${stamp}');`;
  const edits = [() => lines.toSpliced(at, 0, line), () => lines.toSpliced(at, 1, line)];
  if (lines.length > 7) edits.push(() => lines.toSpliced(at, 2, line));
  return random.pick(edits)();
}

/** An edit is `{ id, block, lines }` for one function, or `{ id, file }` for a whole file, which is deleted without `file`. */
function withEdits(files, edits) {
  const after = new Map(files);
  for (const { id, block, lines, file } of edits) {
    if (lines) after.set(id, { ...after.get(id), blocks: after.get(id).blocks.with(block, lines) });
    else if (file) after.set(id, file);
    else after.delete(id);
  }
  return after;
}

const textOf = ({ blocks }) => `${blocks.flat().join('\n')}\n`;

module.exports = { GUARD, NOUNS, VERBS, editFunction, newFile, newFunction, textOf, withEdits };
