import { hasTooManyValues, MAX_JSON_VALUES } from './json-bodies.ts';

const isRefused = (value) => hasTooManyValues(Buffer.from(JSON.stringify(value)));

it('counts values, and not what strings hold', () => {
  expect(isRefused(Array(MAX_JSON_VALUES).fill(0))).toBe(false);
  expect(isRefused(Array(MAX_JSON_VALUES + 1).fill(0))).toBe(true);
  expect(isRefused({ text: '\\",[{'.repeat(MAX_JSON_VALUES) })).toBe(false);
  expect(isRefused(['ends in \\', ...Array(MAX_JSON_VALUES).fill(0)])).toBe(true);
  expect(hasTooManyValues(Buffer.from('['.repeat(MAX_JSON_VALUES + 1)))).toBe(true);
});

it('lets an upload list all its parts', () => {
  const parts = Array.from({ length: 10_000 }, (_, index) => ({ part_number: index + 1, etag: '"abc"' }));
  expect(isRefused({ parts })).toBe(false);
});
