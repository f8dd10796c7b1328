import { hasTooManyValues, MAX_JSON_VALUES, MAX_OBJECT_KEYS } from './json-bodies.ts';

const isRefused = (value) => hasTooManyValues(Buffer.from(JSON.stringify(value)));

it('counts values, and not what strings hold', () => {
  expect(isRefused(Array(MAX_JSON_VALUES).fill(0))).toBe(false);
  expect(isRefused(Array(MAX_JSON_VALUES + 1).fill(0))).toBe(true);
  expect(isRefused({ text: '\\",[{'.repeat(MAX_JSON_VALUES) })).toBe(false);
  expect(isRefused(['ends in \\', ...Array(MAX_JSON_VALUES).fill(0)])).toBe(true);
  expect(hasTooManyValues(Buffer.from('['.repeat(MAX_JSON_VALUES + 1)))).toBe(true);
});

it("counts each object's own keys", () => {
  const wide = (keys) => Object.fromEntries(Array.from({ length: keys }, (_, at) => [`key ${at}`, { inner: 1 }]));
  expect([isRefused(wide(MAX_OBJECT_KEYS)), isRefused(wide(MAX_OBJECT_KEYS + 1))]).toEqual([false, true]);
});

it('lets an upload list all its parts', () => {
  const parts = Array.from({ length: 10_000 }, (_, index) => ({ part_number: index + 1, etag: '"abc"' }));
  expect(isRefused({ parts })).toBe(false);
});
