import { listJson } from './json-bytes.ts';

it.each([0, 1, 50])('writes %i items as JSON.stringify does', async (count) => {
  const items = Array.from({ length: count }, (_, id) => ({ id, text: '"🥁'.repeat(5000) }));
  for (const rest of [{}, { next_cursor: null }]) {
    expect((await listJson('items', items.values(), rest)).toString()).toBe(JSON.stringify({ items, ...rest }));
  }
});
