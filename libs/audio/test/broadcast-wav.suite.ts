import { readFile, writeFile } from 'node:fs/promises';
import { renderMix } from '#audio';
import { writeSong } from '#testing/audio-fixtures';
import { bytesOf, chaptersOf, chunk, chunksOf, ffprobe, littleEndian } from '#testing/tag-fixtures';

/** 23:00 at 96 kHz, which needs more than 32 bits. */
const TIME = 23 * 3_600 * 96_000;
const HISTORY = 'A=PCM,F=96000,W=24,M=multi,T=Recorder\r\n';
const element = (name, content) => `<${name}>${content}</${name}>`;
const elements = (fields) =>
  Object.entries(fields)
    .map(([name, content]) => element(name, content))
    .join('');
const speed = (rate, bits, time) =>
  elements({
    FILE_SAMPLE_RATE: rate,
    AUDIO_BIT_DEPTH: bits,
    DIGITIZER_SAMPLE_RATE: 96_000,
    TIMESTAMP_SAMPLE_RATE: rate,
    TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_HI: Math.floor(time / 2 ** 32),
    TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_LO: time % 2 ** 32,
  });
const syncPoints = (...frames) =>
  element('SYNC_POINT_COUNT', frames.length) +
  frames
    .map((at) =>
      element('SYNC_POINT', elements({ SYNC_POINT_TYPE: 'RELATIVE', SYNC_POINT_LOW: at, SYNC_POINT_HIGH: 0 })),
    )
    .join('');
const ixml = (fields) => `<?xml version="1.0"?>${element('BWFXML', `<SCENE>R&D \xe9</SCENE>${elements(fields)}`)}`;
const cuePoints = (...points) =>
  bytesOf(
    littleEndian(points.length),
    ...points.map(([id, at]) => bytesOf(littleEndian(id, at), 'data', littleEndian(0, 0, at))),
  );
const label = (id, text) => chunk('labl', littleEndian(id), `${text}\0`);
const region = (id, frames) => chunk('ltxt', littleEndian(id, frames), 'rgn ', Buffer.alloc(8));
const sampler = (rate, ...loops) =>
  littleEndian(
    0,
    0,
    Math.round(1e9 / rate),
    60,
    0,
    0,
    0,
    loops.length,
    0,
    ...loops.flatMap(([first, last]) => [7, 0, first, last, 0, 0]),
  );

export function broadcastWavSuite({ path, stemOf }) {
  async function recording({ channels = 2, rf64 = false } = {}) {
    const shape = { seconds: 1, sampleRate: 96_000, channels, ffmpegArguments: ['-c:a', 'pcm_s24le'] };
    const plain = chunksOf(await readFile(await writeSong(path('plain.wav'), shape)));
    const bext = Buffer.alloc(602);
    bext.write('sTAKE=3\r\nsTRK1=Boom\r\n');
    bext.write('Recorder', 256);
    bext.write('2024-05-0623:00:00', 320);
    bext.writeBigUInt64LE(BigInt(TIME), 338);
    bext.fill(0x11, 348, 422).writeUInt16LE(2, 346);
    const fields = {
      FILE_UID: 'X1',
      SPEED: speed(96_000, 24, TIME),
      SYNC_POINT_LIST: syncPoints(9_600, 72_000),
      TRACK_LIST: element('TRACK_COUNT', 2),
    };
    const body = bytesOf(
      'WAVE',
      rf64 ? chunk('ds64', littleEndian(0, 0, plain.data.length, 0, 96_000, 0, 0)) : '',
      ...[
        chunk('bext', bext, HISTORY),
        chunk('fmt ', plain['fmt ']),
        'data',
        littleEndian(rf64 ? -1 : plain.data.length),
        plain.data,
      ],
      ...[chunk('iXML', ixml(fields)), chunk('cue ', cuePoints([3, 9_601], [7, 48_000]))],
      chunk('LIST', 'adtl', label(3, 'Slate'), label(7, 'Caf\xe9'), region(7, 24_000)),
      chunk('smpl', sampler(96_000, [100, 30_000], [48_000, 71_999])),
    );
    const file = path('take.wav');
    await writeFile(file, bytesOf(rf64 ? 'RF64' : 'RIFF', littleEndian(rf64 ? -1 : body.length), body));
    return file;
  }
  const details = (firstLabel, frames) => bytesOf('adtl', firstLabel, label(7, 'Caf\xc3\xa9'), region(7, frames));

  it.each([false, true])(
    'keeps every chunk on a stem, less what is true only of the input (RF64: %s)',
    async (rf64) => {
      const { path: stem } = await stemOf(await recording({ rf64 }));
      expect((await ffprobe(stem)).format.tags).toMatchObject({
        time_reference: String(TIME),
        encoded_by: 'Recorder',
        creation_time: '23:00:00',
        coding_history: `${HISTORY}A=PCM,F=96000,W=24,M=stereo,T=Stemhouse\r\n`,
      });
      const chunks = chunksOf(await readFile(stem));
      expect(chunks.bext.toString('hex', 348, 422)).toBe('00'.repeat(64) + 'ff7f'.repeat(5));
      const fields = {
        SPEED: speed(96_000, 24, TIME),
        SYNC_POINT_LIST: syncPoints(9_600, 72_000),
        TRACK_LIST: element('TRACK_COUNT', 2),
      };
      expect(chunks.iXML.toString('latin1').trim()).toBe(ixml(fields));
      expect(chunks['cue ']).toEqual(cuePoints([3, 9_601], [7, 48_000]));
      expect(chunks.adtl).toEqual(details(label(3, 'Slate'), 24_000));
      expect(chunks.smpl).toEqual(sampler(96_000, [100, 30_000], [48_000, 71_999]));
    },
  );

  it('moves every position to a stretch at another rate, and drops the names of tracks that were mixed down', async () => {
    const options = { start_seconds: 0.25, sample_rate: 44_100, bit_depth: 16 };
    const { path: stem } = await stemOf(await recording({ channels: 4 }), options);
    const time = (23 * 3_600 + 0.25) * 44_100;
    expect((await ffprobe(stem)).format.tags).toMatchObject({ time_reference: String(time), comment: 'sTAKE=3\r\n' });
    expect(await chaptersOf(stem)).toEqual([[0.25, 'Café']]);
    const chunks = chunksOf(await readFile(stem));
    expect(chunks.iXML.toString('latin1').trim()).toBe(
      ixml({ SPEED: speed(44_100, 16, time), SYNC_POINT_LIST: syncPoints(22_050) }),
    );
    expect(chunks.adtl).toEqual(details('', 11_025));
    expect(chunks.smpl).toEqual(sampler(44_100, [11_025, 22_049]));
  });

  it.each(['wav', 'flac'])('puts a WAV mix of %s stems in the same place', async (format) => {
    const outputPath = path('mix.wav');
    await renderMix({
      tracks: [{ ...(await stemOf(await recording(), { format })), gain: 1 }],
      outputPath,
      format: 'wav',
    });
    expect((await ffprobe(outputPath)).format.tags.time_reference).toBe(String(TIME));
    expect((await chaptersOf(outputPath))[1]).toEqual([0.5, 'Café']);
  });
}
