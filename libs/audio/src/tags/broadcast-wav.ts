// Rewrites the chunks of EBU Tech 3285 (bext), iXML and the sampler chunk so that they are true of a new file.
import { latin1, riffChunk } from './bytes.ts';
import type { Broadcast } from './tags.ts';

/** What the new file holds. */
export interface WavShape {
  sampleRate: number;
  channels: number;
  bits: number;
}

const BEXT = {
  description: 256,
  timeReference: 338,
  version: 346,
  umid: 348,
  loudness: 412,
  reserved: 422,
  history: 602,
};
const UNKNOWN_LOUDNESS = Buffer.of(0xff, 0x7f);
const SMPL = { period: 8, smpteFormat: 20, smpteOffset: 24, loopCount: 28, loops: 36, loopBytes: 24 };
const WORD = 2 ** 32;
const SECONDS_PER_DAY = 86_400;
/** A recorder's line about one of its tracks, such as `sTRK3=Boom`. */
const TRACK_LINE = /^[a-z]TRK\d+=.*\r?\n?/gm;
/** What identifies or measures the input file itself. */
// prettier-ignore
const INPUT_ONLY_ELEMENTS = [
  'FILE_UID', 'FILE_SET', 'CURRENT_FILENAME', 'LOUDNESS', 'BWF_UMID', 'BWF_LOUDNESS_VALUE', 'BWF_LOUDNESS_RANGE',
  'BWF_MAX_TRUE_PEAK_LEVEL', 'BWF_MAX_MOMENTARY_LOUDNESS', 'BWF_MAX_SHORT_TERM_LOUDNESS',
];

/** A count of the input's samples at the new rate. */
const scaled = (frames: number, from: Broadcast, sampleRate: number): number =>
  Math.round(frames * (sampleRate / from.sampleRate));

/** The time of the new file's first sample, given that of the input's. */
const movedStart = (frames: number, from: Broadcast, sampleRate: number): number =>
  scaled(frames + (from.stretch?.startFrame ?? 0), from, sampleRate);

/** A `bext` chunk that says only when the first sample was recorded, in samples since midnight. */
export function bextAt(timeReference: number): Buffer {
  const bext = Buffer.alloc(BEXT.history);
  bext.writeBigUInt64LE(BigInt(timeReference), BEXT.timeReference);
  bext.writeUInt16LE(1, BEXT.version);
  return bext;
}

/** Samples since midnight at the new file's first sample, if the input says. */
export function timeReference(from: Broadcast, sampleRate: number): number | undefined {
  const { bext } = from.chunks;
  if (!bext || bext.length < BEXT.version) return undefined;
  const moved = movedStart(Number(bext.readBigUInt64LE(BEXT.timeReference)), from, sampleRate);
  return Number.isSafeInteger(moved) ? moved : undefined;
}

function codingHistory(before: string, { sampleRate, channels, bits }: WavShape): string {
  const line = `A=PCM,F=${sampleRate},W=${bits},M=${channels === 1 ? 'mono' : 'stereo'},T=Stemhouse\r\n`;
  return before.trim() ? `${before.trimEnd()}\r\n${line}` : line;
}

function convertBext(source: Buffer, from: Broadcast, to: WavShape): Buffer {
  const fixed = Buffer.concat([source], BEXT.history);
  if (from.channels !== to.channels) {
    const description = fixed.toString('latin1', 0, BEXT.description).replace(TRACK_LINE, '');
    fixed.fill(0, 0, BEXT.description).write(description, 'latin1');
  }
  fixed.writeBigUInt64LE(BigInt(timeReference(from, to.sampleRate) ?? 0), BEXT.timeReference);
  fixed.fill(0, BEXT.umid);
  if (fixed.readUInt16LE(BEXT.version) >= 2) fixed.fill(UNKNOWN_LOUDNESS, BEXT.loudness, BEXT.reserved);
  const history = codingHistory(source.toString('latin1', BEXT.history).split('\0', 1)[0]!, to);
  // Some readers stumble over the pad byte of a chunk with an odd length.
  return Buffer.concat([fixed, latin1(history), Buffer.alloc(history.length % 2)]);
}

/**
 * Changes the content of each element of a name, or removes the element if `change` gives undefined. All other bytes
 * stay as they are, since recorders write XML that a parser would refuse, in encodings that they do not name.
 */
function edit(xml: string, name: string, change: (content: string) => string | number | undefined): string {
  const [first = '', ...rest] = xml.split(`<${name}>`);
  const closing = `</${name}>`;
  const edited = rest.map((part) => {
    const end = part.indexOf(closing);
    if (end < 0) return `<${name}>${part}`;
    const content = change(part.slice(0, end));
    return (content === undefined ? '' : `<${name}>${content}${closing}`) + part.slice(end + closing.length);
  });
  return first + edited.join('');
}

const numberIn = (xml: string, name: string): number => Number(new RegExp(`<${name}>\\s*(\\d+)`).exec(xml)?.[1] ?? 0);

/** Changes a count of samples that is split over two elements. */
function editCount(xml: string, low: string, high: string, change: (frames: number) => number): string {
  const frames = change(numberIn(xml, high) * WORD + numberIn(xml, low));
  const withLow = edit(xml, low, () => frames % WORD);
  return edit(withLow, high, () => Math.floor(frames / WORD));
}

/** A point counts from the file's start unless it is absolute. Undefined if it lies outside the stretch. */
function convertSyncPoint(point: string, from: Broadcast, sampleRate: number): string | undefined {
  const stretch = /<SYNC_POINT_TYPE>\s*ABSOLUTE/.test(point) ? undefined : from.stretch;
  const { startFrame = 0, frames = Infinity } = stretch ?? {};
  const frame = numberIn(point, 'SYNC_POINT_HIGH') * WORD + numberIn(point, 'SYNC_POINT_LOW') - startFrame;
  if (frame < 0 || frame > frames) return undefined;
  const moved = editCount(point, 'SYNC_POINT_LOW', 'SYNC_POINT_HIGH', () => scaled(frame, from, sampleRate));
  return edit(moved, 'SYNC_POINT_EVENT_DURATION', (length) =>
    scaled(Math.min(Number(length) || 0, frames - frame), from, sampleRate),
  );
}

function convertIxml(source: Buffer, from: Broadcast, to: WavShape): Buffer {
  const { sampleRate } = to;
  const mixedDown = from.channels !== to.channels;
  let xml = source.toString('latin1').split('\0', 1)[0]!;
  for (const name of mixedDown ? [...INPUT_ONLY_ELEMENTS, 'TRACK_LIST'] : INPUT_ONLY_ELEMENTS) {
    xml = edit(xml, name, () => undefined);
  }
  xml = edit(xml, 'FILE_SAMPLE_RATE', () => sampleRate);
  xml = edit(xml, 'AUDIO_BIT_DEPTH', () => to.bits);
  xml = edit(xml, 'TIMESTAMP_SAMPLE_RATE', (rate) => scaled(Number(rate) || from.sampleRate, from, sampleRate));
  const move = (frames: number): number => movedStart(frames, from, sampleRate);
  xml = editCount(xml, 'TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_LO', 'TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_HI', move);
  xml = editCount(xml, 'BWF_TIME_REFERENCE_LOW', 'BWF_TIME_REFERENCE_HIGH', move);
  xml = edit(xml, 'BWF_CODING_HISTORY', (history) => codingHistory(history, to));
  if (mixedDown) xml = edit(xml, 'BWF_DESCRIPTION', (description) => description.replace(TRACK_LINE, ''));
  xml = edit(xml, 'SYNC_POINT', (point) => convertSyncPoint(point, from, sampleRate));
  const points = xml.split('<SYNC_POINT>').length - 1;
  xml = edit(xml, 'SYNC_POINT_COUNT', () => points);
  return latin1(xml.length % 2 ? `${xml}\n` : xml);
}

/** Hours, minutes, seconds and frames, from the highest byte down. Format 29 is 30 frames a second, dropping some. */
function moveSmpteOffset(smpl: Buffer, seconds: number): void {
  const format = smpl.readUInt32LE(SMPL.smpteFormat);
  if (![24, 25, 29, 30].includes(format)) return;
  const rate = format === 29 ? 30 : format;
  const at = SMPL.smpteOffset;
  const before = (smpl.readInt8(at + 3) * 3600 + smpl[at + 2]! * 60 + smpl[at + 1]!) * rate + smpl[at]!;
  const day = SECONDS_PER_DAY * rate;
  const frames = (((before + Math.round(seconds * rate)) % day) + day) % day;
  smpl.set([frames % rate, (frames / rate) % 60, (frames / rate / 60) % 60, frames / rate / 3600], at);
}

/** A loop that the stretch cuts through would no longer join up, so it is dropped. */
function convertSmpl(source: Buffer, from: Broadcast, { sampleRate }: WavShape): Buffer {
  const head = Buffer.concat([source], SMPL.loops);
  const { startFrame = 0, frames = Infinity } = from.stretch ?? {};
  const end = Math.min(SMPL.loops + head.readUInt32LE(SMPL.loopCount) * SMPL.loopBytes, source.length);
  const loops: Buffer[] = [];
  for (let at = SMPL.loops; at + SMPL.loopBytes <= end; at += SMPL.loopBytes) {
    const loop = Buffer.from(source.subarray(at, at + SMPL.loopBytes));
    // The loop's last sample is played too.
    const [first, afterLast] = [loop.readUInt32LE(8) - startFrame, loop.readUInt32LE(12) + 1 - startFrame];
    const [newFirst, newLast] = [scaled(first, from, sampleRate), scaled(afterLast, from, sampleRate) - 1];
    if (first < 0 || afterLast > frames || newLast < newFirst || newLast >= WORD) continue;
    loop.writeUInt32LE(newFirst, 8);
    loop.writeUInt32LE(newLast, 12);
    loops.push(loop);
  }
  if (sampleRate !== from.sampleRate) head.writeUInt32LE(Math.round(1e9 / sampleRate), SMPL.period);
  if (startFrame > 0) moveSmpteOffset(head, startFrame / from.sampleRate);
  head.writeUInt32LE(loops.length, SMPL.loopCount);
  return Buffer.concat([head, ...loops, source.subarray(end)]);
}

/** `opening` belongs in front of the samples, where recorders put it and some programs look no further. */
export function broadcastChunks(from: Broadcast | undefined, to: WavShape): { opening: Buffer[]; closing: Buffer[] } {
  if (!from) return { opening: [], closing: [] };
  const { bext, iXML, smpl, inst, acid } = from.chunks;
  return {
    opening: [
      bext && riffChunk('bext', convertBext(bext, from, to)),
      iXML && riffChunk('iXML', convertIxml(iXML, from, to)),
    ].filter((chunk) => chunk !== undefined),
    closing: [
      smpl && riffChunk('smpl', convertSmpl(smpl, from, to)),
      inst && riffChunk('inst', inst),
      // It counts the beats of the whole file.
      from.stretch ? undefined : acid && riffChunk('acid', acid),
    ].filter((chunk) => chunk !== undefined),
  };
}
