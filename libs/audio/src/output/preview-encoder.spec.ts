import { spawnSync } from 'node:child_process';
import { signalToErrorDb, sine, syntheticSong } from '#testing/audio-fixtures';
import { BUNDLED_FFMPEG } from '#testing/test-environment';
import { PreviewEncoder } from './preview-encoder.ts';

const { abs, exp, max, min, sin } = Math;

const DELAY = 1_105;

function encode(channels, sampleRate = 48_000, blockFrames = Infinity) {
  const encoder = new PreviewEncoder(sampleRate, channels.length);
  const parts = [];
  for (let from = 0; from < channels[0].length; from += blockFrames) {
    encoder.push(channels.map((samples) => samples.subarray(from, from + blockFrames)));
    parts.push(encoder.take());
  }
  return Buffer.concat([...parts, encoder.finish()]);
}

/** By ffmpeg, which must find nothing wrong with the bitstream. */
function decode(mp3, channels, frames) {
  const args = '-v error -err_detect +bitstream+buffer+careful+compliant+aggressive -f mp3 -i - -f f32le -'.split(' ');
  const { stdout, stderr } = spawnSync(BUNDLED_FFMPEG, args, { input: mp3, maxBuffer: Infinity });
  expect(stderr.toString()).toBe('');
  expect(stdout.length).toBe((mp3.length / 384) * 1_152 * channels * 4);
  return Array.from({ length: channels }, (_, channel) =>
    new Float32Array(frames).map((_, frame) => stdout.readFloatLE(4 * ((DELAY + frame) * channels + channel))),
  );
}

const roundTrip = (channels) => decode(encode(channels), channels.length, channels[0].length);

/** The code tables that a stereo stream's long blocks name. From 16 on, eight numbers share one. */
function tablesIn(mp3) {
  const tables = new Set();
  for (let frame = 0; frame < mp3.length; frame += 384) {
    const bits = [...mp3.subarray(frame, frame + 36)].map((byte) => byte.toString(2).padStart(8, '0')).join('');
    for (let at = 52 + 33; at < bits.length; at += 59) {
      const numbers = bits[at] === '0' ? bits.slice(at + 1, at + 16).match(/.{5}/g) : [];
      for (const number of numbers.map((digits) => parseInt(digits, 2))) tables.add(number < 16 ? number : number & 24);
    }
  }
  return tables;
}

function noise(frames, level, seed = 1) {
  return new Float32Array(frames).map(() => level * ((seed = (seed * 48_271) % 2_147_483_647) / 2 ** 30 - 1));
}

it.each([4_000, 22_050, 32_000, 44_100, 44_101, 48_000, 96_000, 384_000])(
  'keeps the level, the time and the sides of tones at %i Hz',
  (sampleRate) => {
    const tones = (rate) => [sine(440, rate / 2, rate, 0.5), sine(min(sampleRate / 3, 15_000), rate / 2, rate, 0.3)];
    const heard = decode(encode(tones(sampleRate), sampleRate), 2, 24_000);
    for (const [side, tone] of tones(48_000).entries()) {
      expect(signalToErrorDb([tone.subarray(2_000, -2_000)], [heard[side].subarray(2_000, -2_000)])).toBeGreaterThan(
        45,
      );
    }
  },
);

it('codes mono, equal sides and unequal sides well, at any level', () => {
  const [left, right] = syntheticSong({ frames: 48_000, sampleRate: 48_000 }).channels;
  const quiet = left.map((sample) => sample / 1_000);
  const [mono, equal, unequal, faint] = [[left], [left, left], [left, right], [quiet]].map((channels) =>
    signalToErrorDb(channels, roundTrip(channels)),
  );
  expect(unequal).toBeGreaterThan(15);
  // As mid and side, equal sides cost no more than one.
  for (const figure of [equal, faint]) expect(abs(figure - mono)).toBeLessThan(1);
});

it('decodes to what went in under every code table', () => {
  // Dense spectra call for some tables, and sparse ones for the others.
  const [dense, sparse] = [new Float32Array(48_000), noise(48_000, 0.003)];
  const random = noise(300, 1, 8).map(abs);
  for (let tone = 0; tone < 150; tone++) {
    for (let at = 0; at < dense.length; at++) {
      dense[at] += 0.02 * exp((-tone * at) / 400_000) * sin((tone * at) / 77.7 + tone * tone);
      const envelope = exp(-abs(at - 48_000 * random[150 + tone]) / 5_000);
      if (tone < 60) sparse[at] += (0.8 / (4 + tone)) * envelope * sin(2 * random[tone] * at);
    }
  }
  const tables = new Set();
  for (const samples of [dense, sparse]) {
    const channels = [samples, samples.toReversed()];
    const mp3 = encode(channels);
    for (const table of tablesIn(mp3)) tables.add(table);
    const heard = decode(mp3, 2, samples.length);
    for (let from = 2_000; from < 45_000; from += 1_000) {
      const stretch = (block) => block.map((side) => side.subarray(from, from + 1_000));
      expect(signalToErrorDb(stretch(channels), stretch(heard))).toBeGreaterThan(15);
    }
  }
  expect([...tables]).toEqual(expect.arrayContaining([1, 2, 3, 5, 6, 7, 9, 10, 11, 12, 13, 15, 16, 24]));
});

it('keeps the silence before an attack, wherever that falls in a frame', () => {
  const samples = new Float32Array(48_000);
  const attacks = Array.from({ length: 11 }, (_, index) => 3_000 + index * 4_085);
  for (const at of attacks)
    samples.set(
      noise(900, 0.8, at).map((sample, index) => sample * exp(-index / 150)),
      at,
    );
  const [heard] = roundTrip([samples, noise(48_000, 1e-4)]);
  // From 16 to 9 ms before it, which a long block reaches and a short one does not.
  for (const at of attacks) expect(max(...heard.subarray(at - 770, at - 430).map(abs))).toBeLessThan(0.002);
});

it('writes valid frames for silence, full-scale noise, absurd levels and a single sample', () => {
  expect(roundTrip([new Float32Array(5_000)])[0].every((sample) => sample === 0)).toBe(true);
  for (const level of [1e-40, 1, 1e10]) {
    const heard = roundTrip([noise(10_000, level), noise(10_000, level, 2)]);
    expect(heard.every((side) => side.every((sample) => abs(sample) < 20 * min(level, 1)))).toBe(true);
  }
  expect(roundTrip([Float32Array.of(0.9)])[0][0]).toBeGreaterThan(0.5);
});

it('gives the same bytes however the audio is cut into blocks', () => {
  const { channels } = syntheticSong({ frames: 20_000 });
  for (const blockFrames of [1, 333, 4_097]) {
    expect(encode(channels, 44_100, blockFrames).equals(encode(channels, 44_100))).toBe(true);
  }
});
