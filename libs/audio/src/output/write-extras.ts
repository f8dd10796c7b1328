import { basename, join } from 'node:path';
import { extraFileName, type SeparationOptions, STEM_FILE, STEM_FILE_STEMS, videoName } from '#domain';
import { NO_TAGS, type Tags, tagsForStem } from '../tags/tags.ts';
import { renderMix } from './render-mix.ts';
import type { VideoWriter } from './video-writer.ts';

export interface ExtraFile {
  /** `<stem>.mp4` or `stem.mp4`. */
  name: string;
  fileName: string;
  path: string;
}

interface ExtrasRequest {
  inputPath: string;
  scratchFolder: string;
  options: SeparationOptions;
  stems: { name: string; path: string }[];
  durationSeconds: number;
  /** The song's. */
  tags: Tags;
  video: VideoWriter | undefined;
  signal: AbortSignal;
}

/** Makes the videos and the stem file from finished stems, in the scratch folder. */
export async function writeExtras(request: ExtrasRequest): Promise<ExtraFile[]> {
  const { options, scratchFolder, stems, video, tags, durationSeconds, signal } = request;
  const extras: ExtraFile[] = [];
  const add = (name: string): string => {
    const path = join(scratchFolder, name);
    extras.push({ name, path, fileName: extraFileName(options, name, basename(request.inputPath)) });
    return path;
  };

  for (const { name, path } of video ? stems : []) {
    const isAac = options.format === 'm4a';
    const soundPath = isAac ? path : join(scratchFolder, 'sound.m4a');
    const tracks = [{ path, gain: 1 }];
    if (!isAac)
      await renderMix({ tracks, outputPath: soundPath, format: 'm4a', tags: NO_TAGS, durationSeconds, signal });
    await video!.write(soundPath, { path: add(videoName(name)), tags: tagsForStem(tags, name) });
  }
  if (options.stem_file) {
    const tracks = STEM_FILE_STEMS.map((stem) => ({ path: stems.find(({ name }) => name === stem)!.path, gain: 1 }));
    await renderMix({ tracks, outputPath: add(STEM_FILE), format: STEM_FILE, tags, durationSeconds, signal });
  }
  return extras;
}
