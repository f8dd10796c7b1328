// Serato and Traktor publish no formats. These follow the notes of the serato-tags project and of others who read them.
import { latin1, terminatedText, uint32BigEndian } from './bytes.ts';
import type { Cue, PrivateData, Tags } from './tags.ts';

const MARKERS = 'Serato Markers2';
const BEAT_GRID = 'Serato BeatGrid';
const TRAKTOR = 'TRAKTOR4';
const OCTETS = 'application/octet-stream';
const MARKERS_VERSION = Buffer.of(1, 1);
const MIN_MARKERS_BYTES = 470;
const TRAKTOR_GRID_MARKER = 4;

/** Serato's names for its objects outside ID3. In Ogg, only the layout of the markers is known. */
const SERATO_NAMES = [
  { name: MARKERS, flac: 'SERATO_MARKERS_V2', mp4: 'markersv2', ogg: 'SERATO_MARKERS2' },
  { name: BEAT_GRID, flac: 'SERATO_BEATGRID', mp4: 'beatgrid', ogg: undefined },
];

/** These hold the input's waveform, level or byte offsets. Without them the program analyses the stem itself. */
export const DESCRIBES_THE_SOUND =
  /^(Serato (Overview|Autotags|Analysis|Offsets_|RelVolAd|VidAssoc)|AverageLevel|PeakValue|WM\/|XMP$|com\.apple\.streaming)/;

const base64 = (bytes: Buffer): string => bytes.toString('base64').replace(/=+$/, '');
const inLines = (text: string): string => text.replace(/.{72}(?=.)/g, '$&\n');
const envelope = (name: string): Buffer => latin1(`${OCTETS}\0\0${name}\0`);
const seratoObject = (name: string, bytes: Buffer): PrivateData => ({ frame: 'GEOB', name, mimeType: OCTETS, bytes });

function markersObject(encoded: string): PrivateData {
  const bytes = Buffer.concat([MARKERS_VERSION, latin1(encoded)]);
  return seratoObject(MARKERS, Buffer.concat([bytes], Math.max(bytes.length + 1, MIN_MARKERS_BYTES)));
}

/** The object that a FLAC, Ogg or MP4 field of Serato's holds, if it is one that we carry. */
export function seratoFromField(field: string, value: string): PrivateData | undefined {
  const names = SERATO_NAMES.find(({ flac, mp4, ogg }) => [flac, mp4, ogg].includes(field));
  if (!names) return undefined;
  if (field === names.ogg) return markersObject(value);
  const bytes = Buffer.from(value, 'base64');
  const opening = envelope(names.name);
  return bytes.indexOf(opening) === 0 ? seratoObject(names.name, bytes.subarray(opening.length)) : undefined;
}

export function seratoFields({ privateData = [] }: Tags, format: 'flac' | 'mp4' | 'ogg'): [string, string][] {
  return SERATO_NAMES.flatMap(({ name, [format]: field }): [string, string][] => {
    const object = privateData.find((data) => data.frame === 'GEOB' && data.name === name);
    if (!object || !field) return [];
    if (format === 'ogg') return [[field, terminatedText(object.bytes.subarray(2))]];
    const text = base64(Buffer.concat([envelope(name), object.bytes]));
    return [[field, format === 'mp4' && name === BEAT_GRID ? text : inLines(text)]];
  });
}

interface Marker {
  type: string;
  body: Buffer;
}

/** Where a marker keeps its times in milliseconds, and its name. */
const MARKER_LAYOUTS = new Map([
  ['CUE', { timesAt: [2], nameAt: 12 }],
  ['LOOP', { timesAt: [2, 6], nameAt: 20 }],
]);

function seratoMarkers(object: Buffer): Marker[] {
  const bytes = Buffer.from(terminatedText(object.subarray(2)), 'base64');
  const markers: Marker[] = [];
  for (let at = 2, end = bytes.indexOf(0, at); end > at && end + 5 <= bytes.length; end = bytes.indexOf(0, at)) {
    const type = bytes.toString('latin1', at, end);
    at = end + 5 + bytes.readUInt32BE(end + 1);
    const body = bytes.subarray(end + 5, at);
    if (body.length >= (MARKER_LAYOUTS.get(type)?.nameAt ?? 0)) markers.push({ type, body });
  }
  return markers;
}

function seratoCues(object: Buffer): Cue[] {
  return seratoMarkers(object).flatMap(({ type, body }) => {
    const layout = MARKER_LAYOUTS.get(type);
    if (!layout) return [];
    const [seconds, endSeconds] = layout.timesAt.map((at) => body.readUInt32BE(at) / 1000);
    return { seconds: seconds!, endSeconds, title: terminatedText(body.subarray(layout.nameAt)) };
  });
}

/** Traktor's data is a tree of chunks with reversed names: a length, a count of children, then the content. */
function traktorCues(tree: Buffer): Cue[] {
  let at = 0;
  while (at + 12 <= tree.length && tree.toString('latin1', at, at + 4) !== 'PEUC') {
    at += 12 + (tree.readUInt32LE(at + 8) > 0 ? 0 : tree.readUInt32LE(at + 4));
  }
  const cues: Cue[] = [];
  let left = at + 16 <= tree.length ? tree.readUInt32LE(at + 12) : 0;
  for (at += 16; left > 0 && at + 8 <= tree.length; left--) {
    const nameEnd = at + 8 + 2 * tree.readUInt32LE(at + 4);
    if (nameEnd + 32 > tree.length) break;
    const title = tree.toString('utf16le', at + 8, nameEnd).replace(/^n\.n\.$/, '');
    const [seconds, length] = [tree.readDoubleLE(nameEnd + 8) / 1000, tree.readDoubleLE(nameEnd + 16) / 1000];
    if (tree.readUInt32LE(nameEnd + 4) !== TRAKTOR_GRID_MARKER) {
      cues.push({ seconds, endSeconds: length > 0 ? seconds + length : undefined, title });
    }
    at = nameEnd + 32;
  }
  return cues;
}

/** The hot cues and saved loops of whichever program set some. */
export function hotCues(privateData: PrivateData[]): Cue[] {
  const readers = new Map([
    [MARKERS, seratoCues],
    [TRAKTOR, traktorCues],
  ]);
  return privateData.map(({ name, bytes }) => readers.get(name)?.(bytes) ?? []).find((cues) => cues.length > 0) ?? [];
}

function moveMarkers(object: Buffer, startSeconds: number, durationSeconds: number): PrivateData {
  const entries = seratoMarkers(object).flatMap(({ type, body }) => {
    // A flip is a list of jumps through the whole song.
    if (type === 'FLIP') return [];
    for (const at of MARKER_LAYOUTS.get(type)?.timesAt ?? []) {
      const milliseconds = Math.round(body.readUInt32BE(at) - 1000 * startSeconds);
      if (milliseconds < 0 || milliseconds > 1000 * durationSeconds) return [];
      body.writeUInt32BE(milliseconds, at);
    }
    return [latin1(`${type}\0`), uint32BigEndian(body.length), body];
  });
  return markersObject(inLines(base64(Buffer.concat([MARKERS_VERSION, ...entries, Buffer.of(0)]))));
}

/** Only a grid of one steady tempo is moved. Its marker goes to the stretch's first downbeat. */
function moveBeatGrid(object: Buffer, startSeconds: number): PrivateData[] {
  if (object.length < 14 || object.readUInt32BE(2) !== 1) return [];
  const barSeconds = (4 * 60) / object.readFloatBE(10);
  const seconds = (((object.readFloatBE(6) - startSeconds) % barSeconds) + barSeconds) % barSeconds;
  const moved = Buffer.from(object);
  moved.writeFloatBE(seconds, 6);
  return seconds >= 0 ? [seratoObject(BEAT_GRID, moved)] : [];
}

/** For a stretch. Any other program's data may hold positions that would now be wrong, so it is left out. */
export function movePrivateData(all: PrivateData[], startSeconds: number, durationSeconds: number): PrivateData[] {
  return all.flatMap((data) => {
    if (data.frame === 'UFID' || data.frame === 'WXXX') return data;
    if (data.name === MARKERS) return moveMarkers(data.bytes, startSeconds, durationSeconds);
    return data.name === BEAT_GRID ? moveBeatGrid(data.bytes, startSeconds) : [];
  });
}
