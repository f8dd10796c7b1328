import { PassThrough, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import * as fc from 'fast-check';
import { readForm } from './read-form.ts';
import { parseFormFields, readFields } from './separate.dto.ts';

const headers = { 'content-type': 'multipart/form-data; boundary=edge-of-part' };
const part = (disposition, content, more = '') =>
  Buffer.concat(
    [`--edge-of-part\r\nContent-Disposition: form-data; ${disposition}\r\n${more}\r\n`, content, '\r\n'].map(
      Buffer.from,
    ),
  );
const field = (name, value) => part(`name="${name}"`, value);
const file = (content, filename = 'a.wav', name = 'audio') => part(`name="${name}"; filename="${filename}"`, content);
const form = (...parts) => Buffer.concat([...parts, Buffer.from('--edge-of-part--\r\n')]);
const BINARY = 'Content-Type: application/octet-stream\r\n';

const keep = async ({ filename, bytes }) => ({ filename, bytes: await buffer(bytes) });

function read(body, { chunkBytes = body.length, ...options } = {}) {
  const chunks = Array.from({ length: Math.ceil(body.length / chunkBytes) }, (_, index) =>
    body.subarray(index * chunkBytes, (index + 1) * chunkBytes),
  );
  const request = Object.assign(Readable.from(chunks), { headers });
  return readForm(request, { fileField: 'audio', signal: new AbortController().signal, onFile: keep, ...options });
}

it('gives the same fields and bytes in any order and however the body is cut up', async () => {
  const fields = fc.dictionary(fc.stringMatching(/^[b-z_]{1,9}$/), fc.string({ unit: 'grapheme', minLength: 1 }), {
    maxKeys: 5,
    noNullPrototype: true,
  });
  const content = fc.array(fc.constantFrom('\r', '\n', '--', '\r\n--edge-of-par', '\0', 'é'), { maxLength: 60 });
  await fc.assert(
    fc.asyncProperty(
      fields,
      content,
      fc.nat(5),
      fc.integer({ min: 1, max: 90 }),
      async (given, pieces, place, chunkBytes) => {
        const bytes = Buffer.from(pieces.join(''));
        const parts = Object.entries(given).map(([name, value]) => field(name, value));
        const body = form(...parts.toSpliced(place, 0, file(bytes, 'C:\\Música\\歌 12%22.wav')));
        expect(await read(body, { chunkBytes })).toEqual({ fields: given, file: { filename: '歌 12".wav', bytes } });
      },
    ),
    { seed: 7, numRuns: 60 },
  );
});

it('refuses a body that is cut off anywhere', async () => {
  const body = form(field('stems', '2'), part('name="audio"', 'bytes', BINARY), field('format', 'mp3'));
  for (let length = 1; length < body.length - 2; length++) {
    await expect(read(body.subarray(0, length))).rejects.toMatchObject({ code: 'invalid_request' });
  }
});

it.each([1, 1000])('takes blank inputs as absent, and a file with no name as a file (%i)', async (chunkBytes) => {
  const blanks = [field('format', ''), file('', ''), part('name="audio"; filename=""', '', BINARY)];
  expect(await read(form(...blanks, field('a', 'b')), { chunkBytes })).toEqual({ fields: { a: 'b' }, file: undefined });
  const { file: nameless } = await read(form(...blanks, part('name="audio"', 'bytes', BINARY)), { chunkBytes });
  expect(nameless).toEqual({ filename: undefined, bytes: Buffer.from('bytes') });
});

it.each([
  ['send the file in the field `audio`', [file('x', 'a.wav', 'file')]],
  ['send one file', [file('x'), file('y')]],
  ['-F audio=@', [field('audio', 'song.mp3')]],
  ['stems: is given twice', [field('stems', '2'), file('x'), field('stems', '4')]],
  ['is too long', [field('description', 'x'.repeat(9000))]],
  ['more than 64', Array.from({ length: 65 }, (_, index) => field(`f${index}`, 'x'))],
])('says "%s"', async (message, parts) => {
  await expect(read(form(...parts))).rejects.toThrow(message);
});

it('settles after the handler of the file when it is aborted', async () => {
  const request = Object.assign(new PassThrough(), { headers });
  request.write(file('the first half'));
  const abort = new AbortController();
  let handlerEnded = false;
  async function onFile({ bytes }) {
    abort.abort(new Error('left'));
    await buffer(bytes).catch(() => new Promise(setImmediate));
    handlerEnded = true;
  }
  await expect(readForm(request, { fileField: 'audio', signal: abort.signal, onFile })).rejects.toThrow('left');
  expect(handlerEnded).toBe(true);
});

describe("a form's text", () => {
  it('takes the type of its field', () => {
    const fields = { stems: '4', format: 'MP3', overlap: '0', description: '808', output_names: '{"bass":"Low"}' };
    expect(parseFormFields({ ...fields, mdx_denoise: 'False' })).toMatchObject({
      ...{ stems: 4, format: 'mp3', overlap: 0, description: '808' },
      ...{ output_names: { bass: 'Low' }, mdx_denoise: false },
    });
  });

  it.each([
    [{}, { stems: 2 }],
    [{ split: 'vocals' }, { stems: 2, split: ['vocals'] }],
    [{ split: 'Drums, vocals' }, { stems: 4, split: ['drums', 'vocals'] }],
    [
      { split: '["drums"]', stems: '2' },
      { stems: 2, split: ['drums'] },
    ],
  ])('%j orders %j', async (fields, options) => {
    const canPlan = async ({ stems, split }) => stems === 4 || !split.includes('drums');
    expect(await readFields(parseFormFields(fields), canPlan)).toMatchObject({ options });
  });

  it.each([{ stems: '3' }, { stems: 'null' }, { format: 'aiff' }, { constructor: '1' }])(
    '%j is refused by name',
    (fields) => {
      expect(() => parseFormFields(fields)).toThrow(Object.keys(fields)[0]);
    },
  );
});
