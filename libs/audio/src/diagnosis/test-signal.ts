import { type AudioBlock, silentBlock } from '../dsp/audio-block.ts';

const BEAT_SECONDS = 0.5;
const BASS_NOTES_HZ = [55, 73.4, 82.4, 65.4];

/** A little band in stereo (kick, hi-hat, bass, a chord and a wavering lead), so that every stem has work to do. */
export function testSignal(frames: number, sampleRate: number): AudioBlock {
  const block = silentBlock(2, frames);
  const tone = (hertz: number, time: number): number => Math.sin(2 * Math.PI * hertz * time);
  let seed = 1;
  for (let frame = 0; frame < frames; frame++) {
    seed = (seed * 48_271) % 2_147_483_647;
    const time = frame / sampleRate;
    const sinceBeat = time % BEAT_SECONDS;
    const root = BASS_NOTES_HZ[Math.floor(time / (4 * BEAT_SECONDS)) % BASS_NOTES_HZ.length]!;
    const kick = tone(60, sinceBeat + 0.02 * (1 - Math.exp(-40 * sinceBeat))) * Math.exp(-14 * sinceBeat);
    const hiHat = (seed / 2 ** 30 - 1) * Math.exp(-50 * (time % (BEAT_SECONDS / 2)));
    const bass = tone(root, time) + 0.4 * tone(2 * root, time);
    const chord = (tone(4 * root, time) + tone(5 * root, time) + tone(6 * root, time)) * Math.exp(-3 * sinceBeat);
    const wavering = time + 0.0006 * tone(5.5, time);
    const lead = tone(6 * root, wavering) + 0.6 * tone(12 * root, wavering) + 0.3 * tone(18 * root, wavering);
    const centre = 0.25 * kick + 0.12 * bass + 0.07 * lead;
    block[0]![frame] = centre + 0.12 * hiHat + 0.03 * chord;
    block[1]![frame] = centre + 0.06 * hiHat + 0.07 * chord;
  }
  return block;
}
