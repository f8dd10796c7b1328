// Music whose tempo and key are known, as mono samples.
const { abs, exp, floor, min, round, sin, PI } = Math;

export const PITCH_NAMES = ['C', 'C#', 'D', 'D#', 'E', 'F', 'F#', 'G', 'G#', 'A', 'A#', 'B'];

interface Shape {
  seconds?: number;
  sampleRate?: number;
}

interface Tune extends Shape {
  bpm: number;
  /** Such as `C# minor`. */
  key: string;
  /** How far it is from A = 440 Hz. */
  cents?: number;
}

/** I, IV, V and I, in semitones from the tonic, bass first. */
// prettier-ignore
const CADENCES = {
  major: [[-12, 0, 4, 7], [-7, 0, 5, 9], [-5, -1, 2, 7], [-12, 0, 4, 7]],
  minor: [[-12, 0, 3, 7], [-7, 0, 5, 8], [-5, -1, 2, 7], [-12, 0, 3, 7]],
};

const WAVE = new Float32Array(4096).map((_, index) =>
  [1, 2, 3, 4, 5, 6].reduce((sum, harmonic) => sum + sin((2 * PI * harmonic * index) / 4096) / harmonic, 0),
);

const hertzOf = (midi: number) => 440 * 2 ** ((midi - 69) / 12);
const tone = (hertz: number, time: number) => WAVE[floor(hertz * time * 4096) % 4096]!;

function render({ seconds = 12, sampleRate = 11_025 }: Shape, sampleAt: (time: number) => number) {
  return new Float32Array(round(seconds * sampleRate)).map((_, frame) => sampleAt(frame / sampleRate));
}

const noiseSource = (seed: number) => () => (seed = (seed * 48_271) % 2_147_483_647) / 2 ** 30 - 1;

export function noise(shape: Shape = {}, seed = 1) {
  const next = noiseSource(seed);
  return render(shape, () => 0.3 * next());
}

function drumKit(bpm: number) {
  const next = noiseSource(1);
  const beat = 60 / bpm;
  return (time: number) => {
    const since = time % beat;
    const hit =
      floor(time / beat) % 2 === 0
        ? sin(2 * PI * (50 * since - 3 * exp(-30 * since))) * exp(-15 * since)
        : next() * exp(-25 * since);
    return 0.3 * hit + 0.05 * next() * exp(-60 * (time % (beat / 2)));
  };
}

/** Kick and snare in turn, with a hi-hat on every half beat. */
export const drums = (bpm: number, shape: Shape = {}) => render(shape, drumKit(bpm));

export function sustainedChord(midiNotes: number[], shape: Shape = {}) {
  const pitches = midiNotes.map(hertzOf);
  return render(shape, (time) => 0.1 * pitches.reduce((sum, hertz) => sum + tone(hertz, time), 0));
}

/** Drums and a chord struck on every beat, changing every second one. */
export function tune({ bpm, key, cents = 0, ...shape }: Tune) {
  const [name, mode] = key.split(' ') as [string, keyof typeof CADENCES];
  const tonic = 52 + ((PITCH_NAMES.indexOf(name) + 8) % 12) + cents / 100;
  const chords = CADENCES[mode].map((chord) => chord.map((step) => hertzOf(tonic + step)));
  const kit = drumKit(bpm);
  const beat = 60 / bpm;
  return render(shape, (time) => {
    const chord = chords[floor(time / beat / 2) % chords.length]!;
    return kit(time) + 0.08 * exp(-2 * (time % beat)) * chord.reduce((sum, hertz) => sum + tone(hertz, time), 0);
  });
}

/** Like speech: voiced syllables of uneven length whose pitch glides, with pauses between. */
export function babble(shape: Shape = {}, seed = 1) {
  const next = noiseSource(seed);
  let syllable = { start: 0, length: 0, end: 0, hertz: 0, glide: 0 };
  return render(shape, (time) => {
    if (time >= syllable.end) {
      const length = 0.2 + 0.12 * next();
      const end = time + length + 0.4 * abs(next()) ** 3;
      syllable = { start: time, length, end, hertz: 130 + 35 * next(), glide: 0.4 * next() };
    }
    const since = time - syllable.start;
    const level = sin(PI * min(1, since / syllable.length));
    return 0.2 * level * tone(syllable.hertz * (1 + syllable.glide * since), since);
  });
}
