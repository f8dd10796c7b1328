// The preview encoder against LAME, at the same format and its quickest setting, on real stems.
import { spawnSync } from 'node:child_process';
import { globSync } from 'node:fs';
import { testDataPath } from '#testing/test-data';
import { type AudioBlock, frameCount, sumOfSquares } from '../../libs/audio/src/dsp/audio-block.ts';
import { deinterleave } from '../../libs/audio/src/dsp/sample-loops.ts';
import { centredStft, pairedSpectrum } from '../../libs/audio/src/dsp/spectra.ts';
import { PreviewEncoder } from '../../libs/audio/src/output/preview-encoder.ts';
import { beginBenchmark, rounded } from '../engine/support.ts';

const SECONDS_EACH = 6;
const [INPUT_RATE, RATE, DELAY] = [44_100, 48_000, 1_105];
const LAME = `-ar ${RATE} -c:a libmp3lame -b:a 128k -reservoir 0 -compression_level 7 -write_xing 0 -id3v2_version 0 -f mp3 -`;
const RAW = `-f f32le -ar ${INPUT_RATE} -ac 2 -i -`;
const BANDS_HERTZ = [
  [0, 1_000],
  [1_000, 4_000],
  [4_000, 8_000],
  [8_000, 15_000],
] as const;
const FFT_SIZE = 1_024;
/** Of a band in a frame, about -80 dBFS. Anything weaker is not scored. */
const MIN_BAND_ENERGY = 2e-3;
/** 2.7 ms. */
const CELL = 128;

function ffmpeg(args: string[], input?: Buffer): Buffer {
  const { status, stdout, stderr } = spawnSync('ffmpeg', ['-v', 'error', ...args], { input, maxBuffer: Infinity });
  if (status !== 0) throw new Error(`ffmpeg failed: ${String(stderr)}`);
  return stdout;
}

const toBlock = (bytes: Buffer): AudioBlock => deinterleave(new Float32Array(new Uint8Array(bytes).buffer), 2);
const decibels = (ratio: number): number => 10 * Math.log10(ratio);
const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** In the left channel. LAME turns its input down by 5%, which is no noise, so the level is matched first. */
function noiseIn(mp3: Buffer, reference: Float32Array): Float32Array {
  const heard = toBlock(ffmpeg('-f mp3 -i - -f f32le -'.split(' '), mp3))[0]!.subarray(DELAY);
  const gain = sumOfSquares(reference) / reference.reduce((sum, sample, at) => sum + sample * heard[at]!, 0);
  return reference.map((sample, at) => gain * heard[at]! - sample);
}

/** For each band, its energy in each frame. */
async function bandEnergies(signal: Float32Array): Promise<number[][]> {
  const stft = await centredStft(FFT_SIZE, { hop: FFT_SIZE, signalLength: signal.length });
  const spectrum = pairedSpectrum(stft);
  stft.forward(signal, spectrum);
  return BANDS_HERTZ.map((edges) =>
    Array.from({ length: stft.frames }, (_, frame) => {
      const [from, to] = edges.map((hertz) => frame * spectrum.frameStride + 2 * Math.round((hertz * FFT_SIZE) / RATE));
      return sumOfSquares(spectrum.data.subarray(from, to));
    }),
  );
}

/** Signal to noise from 13 to 3 ms before each rise of 15 dB. */
function beforeAttacks(reference: Float32Array, noise: Float32Array): number[] {
  const energy = (signal: Float32Array, from: number, to: number): number =>
    sumOfSquares(signal.subarray(from * CELL, to * CELL));
  const figures = [];
  for (let cell = 5; cell < reference.length / CELL - 1; cell++) {
    const [before, attack] = [energy(reference, cell - 5, cell - 1), energy(reference, cell, cell + 1)];
    if (attack < 0.01 || before === 0 || attack < (32 * before) / 4) continue;
    figures.push(decibels(before / energy(noise, cell - 5, cell - 1)));
    cell += 20;
  }
  return figures;
}

beginBenchmark();
const rows: Record<string, object> = {};
for (const stem of ['mixture', 'drums', 'bass', 'other', 'vocals']) {
  const paths = globSync(testDataPath(`multitrack/*/${stem}.flac`)).sort();
  const input = Buffer.concat(
    paths.map((path) => ffmpeg(['-i', path, ...`-t ${SECONDS_EACH} -ar ${INPUT_RATE} -ac 2 -f f32le -`.split(' ')])),
  );
  const reference = toBlock(ffmpeg(`${RAW} -ar ${RATE} -f f32le -`.split(' '), input))[0]!;
  const signalBands = await bandEnergies(reference);
  const block = toBlock(input);

  const encoders = {
    LAME(): [Buffer, number] {
      const args = `-hide_banner -benchmark ${RAW} ${LAME}`.split(' ');
      const { stdout, stderr } = spawnSync('ffmpeg', args, { input, maxBuffer: Infinity });
      return [stdout, Number(/utime=([\d.]+)/.exec(String(stderr))?.[1])];
    },
    ours(): [Buffer, number] {
      const [encoder, before] = [new PreviewEncoder(INPUT_RATE, 2), process.cpuUsage()];
      encoder.push(block);
      return [encoder.finish(), process.cpuUsage(before).user / 1e6];
    },
  };
  for (const [name, encode] of Object.entries(encoders)) {
    const [mp3, cpuSeconds] = encode();
    const noise = noiseIn(mp3, reference);
    const bands = (await bandEnergies(noise)).map((noises, band): [string, number] => {
      const ratios = signalBands[band]!.flatMap((signal, frame) =>
        signal > MIN_BAND_ENERGY ? [signal / noises[frame]!] : [],
      );
      return [`to ${BANDS_HERTZ[band]![1] / 1000} kHz`, rounded(mean(ratios.map(decibels)), 1)];
    });
    const attacks = beforeAttacks(reference, noise);
    rows[`${stem}, ${name}`] = {
      'times real time': Math.round(frameCount(block) / INPUT_RATE / cpuSeconds),
      bytes: mp3.length,
      ...Object.fromEntries(bands),
      ...(stem === 'drums' && { 'before attacks': rounded(mean(attacks), 1), attacks: attacks.length }),
    };
  }
}
console.log('Signal to noise in dB, as the mean over frames of 21 ms');
console.table(rows);
