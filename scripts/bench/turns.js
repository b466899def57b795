const { median } = require('./report');
const { settle } = require('./settle');

/** The medians of two ways to switch, which take turns going to `target` and back. Each returns its milliseconds. */
async function switchInTurns(ways, target, rounds = 5) {
  const samples = { plain: [], ours: [] };
  for (let round = 0; round < rounds; round++) {
    for (const [way, time] of Object.entries(ways)) {
      for (const branch of [target, 'main']) {
        await settle(10);
        samples[way].push(await time(branch));
      }
    }
  }
  return { plain: median(samples.plain), ours: median(samples.ours) };
}

module.exports = { switchInTurns };
