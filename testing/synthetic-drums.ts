import { Dice } from '../libs/audio/src/training/dice.ts';
import { createNoiseBank, NOISE_HERTZ, SYNTHESIS_RATE } from '../bench/drums/synthesis/noise-bank.ts';
import { Studio } from '../bench/drums/synthesis/studio.ts';

const noise = (low, high, db, decaySeconds) => ({ low, high, db, decaySeconds, slopes: [10, 12] });
const KIT = {
  kick: {
    db: 0,
    modes: [{ hertz: 55, db: 0, decaySeconds: 0.25, bend: 0.6, bendSeconds: 0.02 }],
    noises: [noise(50, 150, -12, 0.08), noise(1500, 3000, -38, 0.04)],
  },
  snare: {
    db: 0,
    modes: [{ hertz: 200, db: -3, decaySeconds: 0.2 }],
    noises: [noise(250, 900, -12, 0.12), noise(1200, 4000, -15, 0.25)],
  },
  hihat: { db: -16, modes: [], noises: [noise(7000, 13_000, 0, 0.1)] },
  openHat: { db: -16, modes: [], noises: [noise(6000, 13_000, 0, 1.1)] },
};
const BAR = [['kick', 'hihat'], ['hihat'], ['snare'], ['hihat'], ['kick'], ['hihat'], ['snare'], ['openHat']];

/**
 * Bars of eighths at 120 BPM, as `{ audio, hits }`. The second kick of each bar is 6 dB softer than the first. With
 * `only`, the drums of other labels are silent.
 */
export async function drumLoop(bars: number, only?: string) {
  const studio = new Studio(new Dice(1), 2 * bars + 0.5);
  const colour = NOISE_HERTZ.map(() => 0);
  const hits = Array.from({ length: bars * BAR.length }, (_, step) =>
    BAR[step % BAR.length].map((voice) => {
      const time = 0.125 + step / 4;
      const label = voice === 'openHat' ? 'hihat' : voice;
      const db = step % BAR.length === 4 ? -26 : -20;
      if (label === (only ?? label)) studio.strike(KIT[voice], { time, db, colour, stopTime: time + 0.25 });
      return { time, voice, label };
    }),
  ).flat();
  studio.addRoom(-18, 0.25, 0.005);
  return { audio: { sampleRate: SYNTHESIS_RATE, channels: [studio.mixDown(await createNoiseBank())] }, hits };
}
