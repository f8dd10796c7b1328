import { latin1, riffChunk, terminatedText, uint32LittleEndian } from './bytes.ts';
import { hotCues } from './dj-data.ts';
import type { Cue, Tags } from './tags.ts';

const CUE_POINT_BYTES = 24;
const MAX_CUES = 10_000;
/** Most formats keep times in milliseconds. */
const TOLERANCE_SECONDS = 0.0015;

/** Moves cues to a stretch's own time, in order. One that reaches into it is cut to fit, and the rest are dropped. */
export function cuesWithin(cues: Cue[], startSeconds: number, durationSeconds: number): Cue[] {
  return cues
    .filter(({ seconds, endSeconds }) => seconds >= startSeconds || (endSeconds ?? 0) > startSeconds)
    .map((cue) => ({
      ...cue,
      seconds: Math.max(cue.seconds - startSeconds, 0),
      endSeconds:
        cue.endSeconds && cue.endSeconds > cue.seconds
          ? Math.min(cue.endSeconds - startSeconds, durationSeconds)
          : undefined,
    }))
    .filter(({ seconds, endSeconds }) => seconds <= durationSeconds && seconds !== endSeconds)
    .toSorted((one, other) => one.seconds - other.seconds)
    .slice(0, MAX_CUES);
}

/** The file's own cues, or failing those a DJ's hot cues. */
export function cuesOf({ cues = [], privateData = [], durationSeconds = Infinity }: Tags): Cue[] {
  return cues.length > 0 ? cues : cuesWithin(hotCues(privateData), 0, durationSeconds);
}

/** Where a cue ends as a chapter. */
export function chapterEnd(cues: Cue[], index: number, { durationSeconds }: Tags): number {
  const { seconds, endSeconds } = cues[index]!;
  return endSeconds ?? cues[index + 1]?.seconds ?? durationSeconds ?? seconds;
}

/** The cues of a WAV file's `cue ` chunk, with what its `adtl` list says of each. */
export function readWavCues(points: Buffer, details: { id: string; body: Buffer }[], sampleRate: number): Cue[] {
  const cues = new Map<number, Cue>();
  const count = points.length >= 4 ? Math.min(points.readUInt32LE(0), MAX_CUES) : 0;
  const end = Math.min(points.length, 4 + count * CUE_POINT_BYTES);
  for (let at = 4; at + CUE_POINT_BYTES <= end; at += CUE_POINT_BYTES) {
    const id = points.readUInt32LE(at);
    // The offset is what counts, but some programs fill in only the position.
    const frame = points.readUInt32LE(at + 20) || points.readUInt32LE(at + 4);
    cues.set(id, { id, seconds: frame / sampleRate, title: '' });
  }
  for (const { id, body } of details) {
    const cue = body.length >= 4 ? cues.get(body.readUInt32LE(0)) : undefined;
    if (!cue) continue;
    if (id === 'labl') cue.title = terminatedText(body.subarray(4));
    if (id === 'note') cue.note = terminatedText(body.subarray(4));
    if (id === 'ltxt' && body.length >= 8) {
      cue.endSeconds = cue.seconds + body.readUInt32LE(4) / sampleRate;
      cue.title ||= terminatedText(body.subarray(20));
    }
  }
  return [...cues.values()];
}

/** The markers of an AIFF file's `MARK` chunk. */
export function readAiffCues(markers: Buffer, sampleRate: number): Cue[] {
  const cues: Cue[] = [];
  for (let at = 2; at + 7 <= markers.length && cues.length < markers.readUInt16BE(0);) {
    const end = at + 7 + markers[at + 6]!;
    cues.push({
      seconds: markers.readUInt32BE(at + 2) / sampleRate,
      title: terminatedText(markers.subarray(at + 7, end)),
    });
    at = end + (end % 2);
  }
  return cues;
}

/** The `cue ` chunk and its `adtl` list. A chapter that lasts until the next is a point, and anything else a region. */
export function wavCueChunks(tags: Tags, sampleRate: number): Buffer[] {
  const toFrames = (seconds: number): number => Math.min(Math.round(seconds * sampleRate), 0xffff_ffff);
  const cues = cuesOf(tags);
  if (cues.length === 0) return [];
  const points: Buffer[] = [];
  const details: Buffer[] = [];
  for (const [index, { seconds, endSeconds, title, note, id: ownId }] of cues.entries()) {
    const id = uint32LittleEndian(ownId ?? index + 1);
    const frame = toFrames(seconds);
    points.push(id, uint32LittleEndian(frame), latin1('data'), uint32LittleEndian(0, 0, frame));
    if (title) details.push(riffChunk('labl', id, Buffer.from(`${title}\0`)));
    if (note) details.push(riffChunk('note', id, Buffer.from(`${note}\0`)));
    const next = cues[index + 1]?.seconds ?? tags.durationSeconds ?? Infinity;
    if (endSeconds !== undefined && (ownId !== undefined || Math.abs(endSeconds - next) > TOLERANCE_SECONDS)) {
      details.push(
        riffChunk('ltxt', id, uint32LittleEndian(toFrames(endSeconds) - frame), latin1('rgn '), Buffer.alloc(8)),
      );
    }
  }
  const chunks = [riffChunk('cue ', uint32LittleEndian(cues.length), Buffer.concat(points))];
  return details.length > 0 ? [...chunks, riffChunk('LIST', latin1('adtl'), Buffer.concat(details))] : chunks;
}
