import { STEM_FILE_STEMS } from '#domain';
import { FfmpegProcess } from '../ffmpeg/ffmpeg-process.ts';
import { finishMp4File } from '../tags/mp4-file.ts';
import { box } from '../tags/mp4-boxes.ts';
import { mp4UserData, textItem } from '../tags/mp4-items.ts';
import type { Tags } from '../tags/tags.ts';
import { type Encoding, throwEncodeFailure } from './encoding.ts';
import { assertWritten } from './ffmpeg-encoder.ts';

/** As Native Instruments' own files are. Mixxx refuses a track that is not stereo. */
export const STEM_FILE_ENCODING: Encoding = {
  format: 'm4a',
  sampleRate: 44_100,
  channels: 2,
  sampleFormat: 'f32',
  bitrateKbps: 256,
};

const LABELS = {
  drums: { name: 'Drums', color: '#009E73' },
  bass: { name: 'Bass', color: '#D55E00' },
  other: { name: 'Other', color: '#CC79A7' },
  vocals: { name: 'Vocals', color: '#56B4E9' },
};

/** The effects are for stems from before mastering. Ours already add up to the finished song, so they are off. */
const MANIFEST = {
  version: 1,
  stems: STEM_FILE_STEMS.map((stem) => LABELS[stem]),
  mastering_dsp: {
    // prettier-ignore
    compressor: {
      enabled: false, ratio: 3, threshold: 0, attack: 0.003, release: 0.3, input_gain: 0.5, output_gain: 0.5,
      hp_cutoff: 300, dry_wet: 50,
    },
    limiter: { enabled: false, threshold: 0, ceiling: -0.35, release: 0.05 },
  },
};

/** Joins five M4A files of our own, the whole song first, in Native Instruments' Stem format. */
export async function writeStemFile(
  trackPaths: string[],
  path: string,
  tags: Tags,
  signal?: AbortSignal,
): Promise<void> {
  const inputs = trackPaths.flatMap((track) => ['-f', 'mov', '-i', `file:${track}`]);
  const mapping = trackPaths.flatMap((_, index) => ['-map', `${index}:a`]);
  await using ffmpeg = await FfmpegProcess.start(
    [...inputs, ...mapping, '-c', 'copy', '-f', 'ipod', '-y', `file:${path}`],
    { signal },
  );
  const exit = await ffmpeg.exit;
  signal?.throwIfAborted();
  assertWritten(exit);
  const manifest = box('stem', Buffer.from(JSON.stringify(MANIFEST)));
  const userData = Buffer.concat([mp4UserData(tags, [textItem('TAUT', ['STEM'])]), manifest]);
  await finishMp4File(path, { userData, onlyFirstTrackPlays: true, signal }).catch(throwEncodeFailure);
}
