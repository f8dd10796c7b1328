// What a job can deliver besides its stems: the video with each as its sound, and a stem file for DJs.
import { z } from 'zod';
import { StemhouseError } from './errors.ts';
import { outputFileName, safeFileName, withoutExtension } from './file-names.ts';
import type { SeparationOptions } from './separation-options.ts';
import { STEM_FILE, STEM_FILE_STEMS } from './stem-file.ts';

export const extraFileFields = {
  video: z
    .boolean()
    .optional()
    .describe("Also deliver the input's picture with each stem as its sound, as MP4. The input must be a video."),
  stem_file: z
    .boolean()
    .optional()
    .describe('Also deliver the song and its four stems in one `.stem.mp4`, for Traktor and Mixxx.'),
};

export const videoName = (stem: string): string => `${stem}.mp4`;

/** The file name of an extra, by its name: `vocals.mp4` follows the name of its stem, and the stem file the input's. */
export function extraFileName(options: SeparationOptions, name: string, inputFileName: string): string {
  if (name === STEM_FILE) return safeFileName(withoutExtension(inputFileName), `.${STEM_FILE}`);
  const stemFileName = outputFileName(options, withoutExtension(name));
  return safeFileName(stemFileName.slice(0, -`.${options.format}`.length), '.mp4');
}

export function assertStemFileFits(stems: readonly string[]): void {
  if (stems.length === STEM_FILE_STEMS.length && STEM_FILE_STEMS.every((stem) => stems.includes(stem))) return;
  const message = `A stem file holds exactly ${STEM_FILE_STEMS.join(', ')}. The stems are: ${stems.join(', ')}.`;
  throw new StemhouseError('unsupported_option', message);
}

export function noVideo(): StemhouseError {
  return new StemhouseError('unsupported_option', 'A video cannot be made, because the file has no moving picture.');
}
