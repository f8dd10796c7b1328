import { bextAt } from '../tags/broadcast-wav.ts';
import { type Chunk, listEntries } from '../tags/chunk-reader.ts';
import { type ContainerTags, readContainerTags } from '../tags/container-tags.ts';
import { cuesOf, cuesWithin, readAiffCues, readWavCues } from '../tags/cues.ts';
import { movePrivateData } from '../tags/dj-data.ts';
import { interpretTags } from '../tags/interpret-tags.ts';
import { limitTags, TAGS_TOO_LARGE } from '../tags/limit-tags.ts';
import { readNativeTags } from '../tags/native-tags.ts';
import type { Broadcast, Tags } from '../tags/tags.ts';
import type { Timecode } from '../tags/timecode.ts';
import type { MediaInfo } from './probe-media.ts';

const TIMEOUT_MS = 60_000;
const BROADCAST_CHUNKS = ['bext', 'iXML', 'smpl', 'inst', 'acid'];
const TIME_REFERENCE = /^time_reference$/i;
/** Traktor's data in FLAC and Ogg. */
const HOLDS_POSITIONS = /^traktor4$/i;

interface FileTags {
  tags: Tags;
  chunks: Chunk[];
  timecode: Timecode | undefined;
}

/** All that a file says of itself, before its audio is known. */
export async function readFileTags(path: string, outerSignal: AbortSignal): Promise<FileTags> {
  const timeout = AbortSignal.timeout(TIMEOUT_MS);
  const signal = AbortSignal.any([outerSignal, timeout]);
  const { tags: native, chunks, complete, tooLarge } = await readNativeTags(path, signal);
  const container: Partial<ContainerTags> = complete || signal.aborted ? {} : await readContainerTags(path, signal);
  outerSignal.throwIfAborted();

  const { tag, chapters = [], timecode } = container;
  // The library reads only the low byte of an MP4's track and disc numbers.
  const numbers = tag && { ...tag, entries: tag.entries.filter(({ id }) => id === 'track' || id === 'disc') };
  const tags = interpretTags([numbers, ...native, tag].filter((each) => each !== undefined));
  const warnings = [tooLarge && TAGS_TOO_LARGE, timeout.aborted && 'The tags took too long to read.'];
  return {
    tags: {
      ...tags,
      cues: tags.cues?.length ? tags.cues : chapters,
      warnings: warnings.filter((each) => each !== false),
    },
    chunks,
    timecode,
  };
}

/** Samples since midnight at the start of the whole audio, from a camera's timecode or a converter's tag. */
function statedTime({ tags, timecode }: FileTags, { sampleRate, startFrame, video }: MediaInfo): number | undefined {
  const tagged = [...tags.text].find(([name]) => TIME_REFERENCE.test(name))?.[1];
  const time =
    timecode && video
      ? Math.round((timecode.frames / timecode.framesPerSecond - video.startSeconds) * sampleRate) - startFrame
      : Number(tagged);
  return Number.isSafeInteger(time) ? Math.max(time, 0) : undefined;
}

function broadcastOf(file: FileTags, media: MediaInfo): Broadcast | undefined {
  const { sampleRate, channels, startFrame, frames } = media;
  const own = file.chunks.filter(({ id }) => BROADCAST_CHUNKS.includes(id)).map(({ id, body }) => [id, body] as const);
  const time = statedTime(file, media);
  const chunks = Object.fromEntries(time === undefined ? own : [['bext', bextAt(time)] as const, ...own]);
  if (Object.keys(chunks).length === 0) return undefined;
  return { sampleRate, channels, chunks, ...(media.isStretch && { stretch: { startFrame, frames } }) };
}

function forStretch(tags: Tags, startSeconds: number, durationSeconds: number): Tags {
  const { privateData = [], timedLyrics = [], warnings = [] } = tags;
  const text = new Map([...tags.text].filter(([name]) => !HOLDS_POSITIONS.test(name)));
  const losesTraktor = text.size < tags.text.size || privateData.some(({ name }) => HOLDS_POSITIONS.test(name));
  return {
    ...tags,
    text,
    cues: cuesOf(tags),
    privateData: movePrivateData(privateData, startSeconds, durationSeconds),
    timedLyrics: timedLyrics.map(({ language, lines }) => ({
      language,
      lines: lines
        .map((line) => ({ ...line, seconds: line.seconds - startSeconds }))
        .filter(({ seconds }) => seconds >= 0 && seconds < durationSeconds),
    })),
    warnings: losesTraktor
      ? [...warnings, "Traktor's own data cannot be moved to a stretch, so it is left out."]
      : warnings,
  };
}

/** The tags that are true of the audio that was probed: for a stretch, every position counts from its start. */
export async function readTags(path: string, media: MediaInfo, signal: AbortSignal): Promise<Tags> {
  const { sampleRate, durationSeconds } = media;
  const file = await readFileTags(path, signal);
  const chunk = (id: string): Buffer => file.chunks.find((each) => each.id === id)?.body ?? Buffer.alloc(0);
  const marked = [
    ...readWavCues(chunk('cue '), listEntries(file.chunks, 'adtl'), sampleRate),
    ...readAiffCues(chunk('MARK'), sampleRate),
  ];
  const whole = limitTags({
    ...file.tags,
    text: new Map([...file.tags.text].filter(([name]) => !TIME_REFERENCE.test(name))),
    ...(marked.length > 0 && { cues: marked }),
  });
  const startSeconds = media.startFrame / sampleRate;
  const tags = media.isStretch ? forStretch(whole, startSeconds, durationSeconds) : whole;
  const cues = cuesWithin(tags.cues ?? [], startSeconds, durationSeconds);
  return { ...tags, cues, durationSeconds, broadcast: broadcastOf(file, media) };
}
