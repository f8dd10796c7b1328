// How much RNNoise raises the signal-to-noise ratio of synthetic speech under noise. It needs espeak-ng on the PATH.
import { execFileSync } from 'node:child_process';
import { mkdtempDisposableSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Separator } from '#audio';
import { separationOptionsSchema } from '#domain';
import { decodeFile, energy, runFfmpeg, signalToErrorDb, writeAudioFile } from '#testing/audio-fixtures';
import { checkTarget, rounded } from './support.ts';

const VOICES = ['en-us', 'en-gb+f3'];
const NOISES = ['white', 'pink'];
const INPUT_SNRS_DB = [0, 10, 20, Infinity];
const SAMPLE_RATE = 44_100;
const TEXT =
  'Bring the second verse forward and give the chorus more room. The rain on the roof was louder than the band. ' +
  'Please call back after six, when the studio is quiet.';

using folder = mkdtempDisposableSync(join(tmpdir(), 'stemhouse-bench-'));
await using separator = new Separator({ provider: 'cpu', modelDirectory: folder.path });
const options = separationOptionsSchema.parse({ description: 'remove the background noise' });
const floats = { ffmpegArguments: ['-c:a', 'pcm_f32le'] };

async function samplesOf(input: string[]): Promise<Float32Array> {
  const path = join(folder.path, 'source.wav');
  await runFfmpeg([...input, '-ar', String(SAMPLE_RATE), ...floats.ffmpegArguments, path]);
  return (await decodeFile(path)).channels[0]!;
}

async function snrAfter(speech: Float32Array, noise: Float32Array, snrDb: number): Promise<number> {
  const gain = Math.sqrt(energy([speech]) / energy([noise.subarray(0, speech.length)]) / 10 ** (snrDb / 10));
  const channels = [speech.map((sample, frame) => sample + gain * noise[frame]!)];
  const inputPath = await writeAudioFile(join(folder.path, 'noisy.wav'), { sampleRate: SAMPLE_RATE, channels }, floats);
  const { stems } = await separator.separate({ inputPath, outputDirectory: join(folder.path, '.stems'), options });
  return signalToErrorDb([speech], (await decodeFile(stems[0]!.path)).channels);
}

const voices: Float32Array[] = [];
for (const voice of VOICES) {
  const path = join(folder.path, 'spoken.wav');
  execFileSync('espeak-ng', ['-v', voice, '-w', path, TEXT]);
  voices.push(await samplesOf(['-i', path]));
}

const rows = [];
for (const colour of NOISES) {
  const noise = await samplesOf(['-f', 'lavfi', '-i', `anoisesrc=color=${colour}:seed=1:duration=30`]);
  for (const snrDb of INPUT_SNRS_DB) {
    let sum = 0;
    for (const speech of voices) sum += await snrAfter(speech, noise, snrDb);
    rows.push({ noise: colour, input_snr_db: snrDb, output_snr_db: rounded(sum / voices.length, 1) });
  }
}
console.table(rows);
const atEqualLevel = rows.filter(({ input_snr_db }) => input_snr_db === 0);
checkTarget(
  'Speech under noise of its own level gains 5 dB',
  atEqualLevel.every(({ output_snr_db }) => output_snr_db >= 5),
);
