// Which cases of a property run. A case depends on its seed alone, so any of them can be run again by itself.

/**
 * The seeds `from` up to `to`, which is not among them. `<name>_SEED` and `<name>_CASES` choose any. Otherwise there are
 * `all`: SEEDS=first takes the first `few` of them, and SEEDS=rest the others.
 */
function seedsOf(name, { few, all }) {
  const { SEEDS, [`${name}_SEED`]: seed, [`${name}_CASES`]: cases } = process.env;
  if (seed || cases) return { from: Number(seed ?? 0), to: Number(seed ?? 0) + Number(cases ?? all) };
  return { from: SEEDS === 'rest' ? few : 0, to: SEEDS === 'first' ? few : all };
}

module.exports = { seedsOf };
