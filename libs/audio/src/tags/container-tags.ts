import { FfmpegProcess } from '../ffmpeg/ffmpeg-process.ts';
import type { NativeTag } from './native-tags.ts';
import type { Cue } from './tags.ts';
import { findTimecode, type Timecode } from './timecode.ts';

export interface ContainerTags {
  tag: NativeTag;
  chapters: Cue[];
  timecode: Timecode | undefined;
}

const MAX_TEXT_BYTES = 4_000_000;

/** Reads ffmpeg's metadata text: sections of `key=value` lines, with a backslash before any special character. */
export function parseMetadata(text: string): [Map<string, string>, ...Map<string, string>[]] {
  const sections: ReturnType<typeof parseMetadata> = [new Map()];
  const hidden = text.replace(/\\(.)/gs, (_, character: string) => `\0${character.charCodeAt(0)}\0`);
  const unescape = (part: string): string => part.replace(/\0(\d+)\0/g, (_, code) => String.fromCharCode(Number(code)));
  for (const line of hidden.split('\n')) {
    const equals = line.indexOf('=');
    if (line === '[CHAPTER]') sections.push(new Map());
    else if (equals > 0) sections.at(-1)!.set(unescape(line.slice(0, equals)), unescape(line.slice(equals + 1)));
  }
  return sections;
}

function chapterOf(section: Map<string, string>): Cue {
  const [numerator = 0, denominator = 1] = section.get('TIMEBASE')?.split('/').map(Number) ?? [];
  const secondsAt = (key: string): number => (Number(section.get(key)) * numerator) / denominator;
  const title = section.get('title') ?? section.get('TITLE') ?? '';
  return { seconds: secondsAt('START'), endSeconds: secondsAt('END'), title };
}

/** What ffmpeg finds in containers that the tag library reads in part or not at all: mostly those of video. */
export async function readContainerTags(path: string, signal: AbortSignal): Promise<ContainerTags> {
  await using ffmpeg = await FfmpegProcess.start(['-f', 'ffmetadata', 'pipe:1'], {
    untrustedInput: path,
    logLevel: 'info',
    signal,
  });
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of ffmpeg.output as AsyncIterable<Buffer>) {
    if ((bytes += chunk.length) <= MAX_TEXT_BYTES) chunks.push(chunk);
  }
  const [fields, ...chapters] = parseMetadata(Buffer.concat(chunks).toString());
  return {
    tag: { format: 'ffmpeg', entries: [...fields].map(([id, value]) => ({ id, value })) },
    chapters: chapters.map(chapterOf),
    timecode: findTimecode((await ffmpeg.exit).log),
  };
}
