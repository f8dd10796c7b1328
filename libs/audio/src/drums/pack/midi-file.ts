import type { DrumPack, PackHit, QuantizeGrid } from '#domain';
import { gridSteps } from '../beat-grid.ts';

/** The controller that tells the SFZ kit which of the clusters that share a note is meant. */
export const VARIANT_CONTROLLER = 80;
/** For drums without a steady beat. The notes are still at their true times. */
const DEFAULT_BPM = 120;
const TICKS_PER_BEAT = 960;
const NOTE_TICKS = TICKS_PER_BEAT / 8;
const STEPS_PER_BEAT: Record<QuantizeGrid, number> = {
  '1/4': 1,
  '1/8': 2,
  '1/8t': 3,
  '1/16': 4,
  '1/16t': 6,
  '1/32': 8,
};
/** On channel 10, which General MIDI keeps for percussion. */
const [NOTE_OFF, NOTE_ON, CONTROL_CHANGE] = [0x89, 0x99, 0xb9];
const TRACK_NAME = [0xff, 0x03, 5, ...Buffer.from('Drums')];
const FOUR_FOUR = [0xff, 0x58, 4, 4, 2, 24, 8];
const END_OF_TRACK = [0xff, 0x2f, 0];

interface Note {
  tick: number;
  note: number;
  variant: number;
  velocity: number;
}

function variableLength(value: number): number[] {
  const bytes = [value & 0x7f];
  for (let rest = value >>> 7; rest > 0; rest >>>= 7) bytes.unshift(0x80 | (rest & 0x7f));
  return bytes;
}

const bigEndian = (value: number, bytes: number): number[] =>
  Array.from({ length: bytes }, (_, index) => (value >>> (8 * (bytes - 1 - index))) & 0xff);

/** Hits that land on one tick and one note become the hardest of them. */
function notesOf(pack: DrumPack, hits: PackHit[], ticks: number[]): Note[] {
  const clusters = new Map(pack.clusters.map((cluster) => [cluster.id, cluster]));
  const notes = new Map<string, Note>();
  for (const [index, { cluster, velocity }] of hits.entries()) {
    const { note, variant } = clusters.get(cluster)!;
    const key = `${ticks[index]} ${note}`;
    if (velocity > (notes.get(key)?.velocity ?? 0)) notes.set(key, { tick: ticks[index]!, note, variant, velocity });
  }
  return [...notes.values()].sort((a, b) => a.tick - b.tick);
}

/** A Standard MIDI File of one track. Without a grid, each note is within a tick of its hit. */
export function midiFile(pack: DrumPack, grid: QuantizeGrid | null): Buffer {
  const bpm = pack.bpm ?? DEFAULT_BPM;
  const beatMicroseconds = Math.round(60e6 / bpm);
  const hits = pack.hits.filter((hit) => !hit.suppressed);
  const ticks =
    grid && pack.bpm !== null
      ? gridSteps(hits, bpm, STEPS_PER_BEAT[grid]).map((step) => (step * TICKS_PER_BEAT) / STEPS_PER_BEAT[grid])
      : hits.map(({ time }) => Math.round((time * 1e6 * TICKS_PER_BEAT) / beatMicroseconds));

  const sharedNotes = new Set(pack.clusters.filter(({ variant }) => variant > 0).map(({ note }) => note));
  const nextTicks = new Map<number, number>();
  // Made from the last note back, since a note ends no later than the next of its pitch begins.
  const events = notesOf(pack, hits, ticks)
    .reverse()
    .map(({ tick, note, variant, velocity }) => {
      const end = Math.min(tick + NOTE_TICKS, nextTicks.get(note) ?? Infinity);
      nextTicks.set(note, tick);
      return [
        ...(sharedNotes.has(note) ? [{ tick, bytes: [CONTROL_CHANGE, VARIANT_CONTROLLER, variant] }] : []),
        { tick, bytes: [NOTE_ON, note, velocity] },
        { tick: end, bytes: [NOTE_OFF, note, 0] },
      ];
    })
    .reverse()
    .flat()
    .sort((a, b) => a.tick - b.tick);

  const tempo = [0xff, 0x51, 3, ...bigEndian(beatMicroseconds, 3)];
  const track = [
    ...[TRACK_NAME, FOUR_FOUR, tempo].flatMap((bytes) => [0, ...bytes]),
    ...events.flatMap(({ tick, bytes }, index) => [...variableLength(tick - (events[index - 1]?.tick ?? 0)), ...bytes]),
    ...[0, ...END_OF_TRACK],
  ];
  const chunk = (id: string, body: number[]): Buffer =>
    Buffer.from([...Buffer.from(id), ...bigEndian(body.length, 4), ...body]);
  return Buffer.concat([
    chunk(
      'MThd',
      [0, 1, TICKS_PER_BEAT].flatMap((field) => bigEndian(field, 2)),
    ),
    chunk('MTrk', track),
  ]);
}
