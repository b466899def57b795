const assert = require('node:assert/strict');
const { listing } = require('../../scripts/build/listing');

const linksOf = (markdown) => [...markdown.replace(/`[^`]*`/g, '').matchAll(/\]\(([^)]*)\)/g)].map(([, link]) => link);

describe('the listing', () => {
  it('has no link or picture that needs an address, and holds the manual instead', () => {
    const text = listing({});
    assert.deepEqual(
      linksOf(text).filter((link) => !link.startsWith('https:')),
      [],
    );
    assert.match(text, /^## Undo and getting unstuck$/m);
    assert.doesNotMatch(text, /npm (run|test)/);
  });

  for (const manifest of [
    { repository: { url: 'https://github.com/acme/shop.git' } },
    { vsce: { baseContentUrl: 'https://example.invalid/shop' } },
  ]) {
    it(`keeps its links for vsce to complete, given ${JSON.stringify(manifest)}`, () => {
      assert.ok(linksOf(listing(manifest)).includes('docs/using.md'));
    });
  }
});
