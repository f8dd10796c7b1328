// Single strokes from the drum kits of two MIT-licensed SoundFonts, played by FluidSynth.
import { execFile } from 'node:child_process';
import { mkdir, readFile, rename, stat, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';
import { type MidiEvent, writeMidi } from 'midi-file';
import { peakOf, sumOfSquares } from '../../../libs/audio/src/dsp/audio-block.ts';
import { SYNTHESIS_RATE } from '../synthesis/noise-bank.ts';

/** From Debian's fluid-soundfont-gm and musescore-general-soundfont-small. */
const SOUNDFONTS = ['/usr/share/sounds/sf2/FluidR3_GM.sf2', '/usr/share/sounds/sf3/MuseScore_General_Lite.sf3'];
/** Standard, Room, Power, Electronic, TR-808, Jazz and Brush. The programs between vary only the kick and the snare. */
const KITS = [0, 8, 16, 24, 25, 32, 40];
const VARIANTS = [1, 2, 3, 4, 5, 6, 7, 9, 10, 11, 12, 13, 14, 15, 17, 18, 19, 33, 34, 35, 36, 41, 42];
const MACHINES = [24, 25];
const DRUM_CHANNEL = 9;
/** Two strokes that correlate so well are the same sample. */
const SAME = 0.97;

/** General MIDI notes, and how many seconds each is left to ring. */
const NOTES = {
  kick: [[35, 36], 1],
  snare: [[38, 40], 1],
  sideStick: [[37], 1],
  tom: [[41, 43, 45, 47, 48, 50], 2],
  closedHat: [[42], 1],
  pedalHat: [[44], 1],
  openHat: [[46], 3],
  ride: [[51, 53, 59], 4],
  crash: [[49, 52, 55, 57], 4],
} as const;

export type Instrument = keyof typeof NOTES;

export interface Hit {
  instrument: Instrument;
  note: number;
  isMachine: boolean;
  samples: Float32Array;
}

type Cue = Omit<Hit, 'samples'> & { program: number; velocity: number; seconds: number };

const CUES = [...KITS, ...VARIANTS].flatMap((program) =>
  (Object.keys(NOTES) as Instrument[])
    .filter((instrument) => KITS.includes(program) || instrument === 'kick' || instrument === 'snare')
    .flatMap((instrument) =>
      NOTES[instrument][0].flatMap((note) =>
        (KITS.includes(program) ? [120, 60] : [120]).map((velocity): Cue => {
          return {
            instrument,
            note,
            program,
            velocity,
            isMachine: MACHINES.includes(program),
            seconds: NOTES[instrument][1],
          };
        }),
      ),
    ),
);

/** At MIDI's default tempo, two beats are a second. */
function midiOfCues(): Uint8Array {
  const [channel, ticksPerBeat, allSoundOff] = [DRUM_CHANNEL, 500, 120];
  const events = CUES.flatMap(({ program, note, velocity, seconds }): MidiEvent[] => [
    { deltaTime: 0, type: 'programChange', channel, programNumber: program },
    { deltaTime: 20, type: 'noteOn', channel, noteNumber: note, velocity },
    { deltaTime: 1000 * seconds - 40, type: 'controller', channel, controllerType: allSoundOff, value: 0 },
    { deltaTime: 20, type: 'noteOff', channel, noteNumber: note, velocity: 0 },
  ]);
  const tracks = [[...events, { deltaTime: 0, type: 'endOfTrack', meta: true } satisfies MidiEvent]];
  return Uint8Array.from(writeMidi({ header: { format: 0, numTracks: 1, ticksPerBeat }, tracks }));
}

async function render(soundfont: string, folder: string): Promise<Float32Array> {
  const [midi, raw] = [join(folder, 'strokes.mid'), join(folder, `${basename(soundfont)}.raw`)];
  if (!(await stat(raw).catch(() => undefined))) {
    await stat(soundfont);
    await writeFile(midi, midiOfCues());
    const format = ['-r', String(SYNTHESIS_RATE), '-T', 'raw', '-O', 'float'];
    await promisify(execFile)('fluidsynth', ['-niq', '-R0', '-C0', ...format, '-F', `${raw}.part`, soundfont, midi]);
    await rename(`${raw}.part`, raw);
  }
  const bytes = await readFile(raw);
  return new Float32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
}

/** The louder side, from its onset until it has died away. */
function cut(stereo: Float32Array): Float32Array {
  const sides = [0, 1].map((side) => new Float32Array(stereo.length / 2).map((_, frame) => stereo[2 * frame + side]!));
  const samples = sides[Number(sumOfSquares(sides[1]!) > sumOfSquares(sides[0]!))]!;
  const peak = peakOf(samples);
  const start = samples.findIndex((sample) => Math.abs(sample) > 0.003 * peak);
  return samples.slice(start, samples.findLastIndex((sample) => Math.abs(sample) > 3e-4 * peak) + 1);
}

function isSame(first: Float32Array, second: Float32Array): boolean {
  const length = Math.min(first.length, second.length, 4_096) - 16;
  const energy = Math.sqrt(sumOfSquares(first.subarray(0, length)) * sumOfSquares(second.subarray(0, length)));
  for (let lag = -16; lag <= 16; lag++) {
    let product = 0;
    for (let at = 16; at < length; at++) product += first[at]! * second[at + lag]!;
    if (product > SAME * energy) return true;
  }
  return false;
}

/** Every distinct stroke. FluidSynth's output is kept in the folder. */
export async function soundfontHits(folder: string): Promise<Hit[]> {
  await mkdir(folder, { recursive: true });
  const hits: Hit[] = [];
  for (const soundfont of SOUNDFONTS) {
    const rendered = await render(soundfont, folder);
    let start = 0;
    for (const { instrument, note, isMachine, seconds } of CUES) {
      const samples = cut(rendered.subarray(start, (start += 2 * seconds * SYNTHESIS_RATE)));
      const isNew = !hits.some((hit) => hit.instrument === instrument && isSame(hit.samples, samples));
      if (samples.length > 0 && isNew) hits.push({ instrument, note, isMachine, samples });
    }
  }
  return hits;
}
