import { Readable } from 'node:stream';
import * as fc from 'fast-check';
import { decodeChunks } from './payload.ts';

const decode = async (pieces, trailers = new Map()) =>
  Buffer.concat(await Array.fromAsync(decodeChunks(Readable.from(pieces), trailers))).toString();

test('decodes aws-chunked however the network splits it', async () => {
  const chunk = fc.string({ unit: fc.constantFrom('\r', '\n', '0', 'a', ':'), minLength: 1, maxLength: 40 });
  const property = fc.asyncProperty(fc.array(chunk), fc.integer({ min: 1, max: 50 }), async (chunks, pieceBytes) => {
    const framed = chunks.map((data) => `${data.length.toString(16)}\r\n${data}\r\n`).join('');
    const pieces = `${framed}0\r\nx-amz-checksum-crc32:AAAAAA==\r\n\r\n`.match(new RegExp(`.{1,${pieceBytes}}`, 'gs'));
    const trailers = new Map();
    expect(
      await decode(
        pieces.map((piece) => Buffer.from(piece)),
        trailers,
      ),
    ).toBe(chunks.join(''));
    expect([...trailers]).toEqual([['x-amz-checksum-crc32', 'AAAAAA==']]);
  });
  await fc.assert(property, { seed: 1 });
});

test.each(['RIFF\r\n', 'f'.repeat(2000)])('refuses a body that is not framed (%#)', (text) =>
  expect(decode([Buffer.from(text)])).rejects.toThrow('not in aws-chunked encoding'),
);
