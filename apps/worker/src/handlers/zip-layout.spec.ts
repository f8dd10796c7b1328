import { randomBytes } from 'node:crypto';
import { mkdtemp, open, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { layOutZip, measureEntries } from './zip-layout.ts';

let folder;
beforeAll(async () => (folder = await mkdtemp(join(tmpdir(), 'stemhouse-zip-'))));
afterAll(() => rm(folder, { recursive: true }));

async function entryOf(name, content) {
  const path = join(folder, randomBytes(8).toString('hex'));
  await writeFile(path, content);
  return (await measureEntries([{ name, path }], new AbortController().signal))[0];
}

/** What another implementation finds in the ZIP. An entry with no path is left as a hole in the file, and not read. */
async function readBack(entries) {
  const path = join(folder, 'archive.zip');
  await using file = await open(path, 'w');
  let position = 0;
  for (const piece of layOutZip(entries)) {
    const bytes = Buffer.isBuffer(piece) ? piece : piece.path && (await readFile(piece.path));
    if (bytes) await file.write(bytes, 0, bytes.length, position);
    position += bytes ? bytes.length : piece.sizeBytes;
  }
  const zip = await yauzl.openPromise(path);
  const found = [];
  for await (const entry of zip.eachEntry()) {
    const content = entry.uncompressedSize < 1e6 && (await buffer(await zip.openReadStreamPromise(entry)));
    if (content) expect(entry.crc32).toBe(crc32(content));
    expect(Math.abs(entry.getLastModDate() - Date.now())).toBeLessThan(2 * 3_600_000);
    found.push([entry.fileName, content ? content.toString('base64') : entry.uncompressedSize]);
  }
  return found;
}

it('holds files of any size under their names', async () => {
  const long = randomBytes(600_001);
  const entries = [await entryOf('絆 Ø.wav', long), await entryOf('empty', ''), await entryOf('a:b.wav', 'abc')];
  expect(await readBack(entries)).toEqual([
    ['絆 Ø.wav', long.toString('base64')],
    ['empty', ''],
    ['a_b.wav', 'YWJj'],
  ]);
});

it.each([2 ** 32 - 40, 2 ** 32 - 1, 5 * 2 ** 30])('reaches past a file of %i bytes', async (sizeBytes) => {
  const huge = { name: 'huge', sizeBytes, checksum: 0, modifiedAt: new Date() };
  expect(await readBack([huge, await entryOf('after', 'abc')])).toEqual([
    ['huge', sizeBytes],
    ['after', 'YWJj'],
  ]);
});

it.each(['/etc/a', '../a', 'a\\..\\b'])('refuses the name %s', async (name) => {
  await expect(readBack([await entryOf(name, '')])).rejects.toThrow('lead out');
});
