import { bundledModels } from '#audio';
import { energy, signalToErrorDb, sumOf } from '#testing/audio-fixtures';
import { drumLoop } from '#testing/synthetic-drums';
import { gainGraph, scaled } from './model-bench.ts';

const PLAYED = ['kick', 'snare', 'hihat'];

export function describeDrumParts({ install, save, separate }) {
  describe('the bundled drum_parts', () => {
    let parts, kit;
    beforeAll(async () => {
      parts = await Promise.all(PLAYED.map(async (part) => (await drumLoop(2, part)).audio));
      kit = await save(sumOf(parts));
    });

    it('takes a kit apart that it was not trained on, however quiet', async () => {
      const { audio } = await separate(kit, { model: 'drum_parts' });
      const [kick, snare, hihat] = PLAYED.map((part, index) => signalToErrorDb(parts[index].channels, audio[part]));
      expect(Object.keys(audio)).toEqual(['kick', 'snare', 'toms', 'hihat', 'cymbals']);
      expect(kick).toBeGreaterThan(22);
      expect(snare).toBeGreaterThan(22);
      expect(hihat).toBeGreaterThan(10);
      expect(energy(audio.toms) + energy(audio.cymbals)).toBeLessThan(0.01 * energy(kit.channels));

      const quiet = await separate(await save(scaled(kit.channels, 0.01)), { model: 'drum_parts' });
      expect(signalToErrorDb(scaled(audio.snare, 0.01), quiet.audio.snare)).toBeGreaterThan(40);
    });

    it('removes the hi-hat from what another model takes for the drums', async () => {
      const parameters = { stft: 'inside', segment_frames: 20_000 };
      const stems = ['drums', 'bass', 'other', 'vocals'];
      const main = gainGraph(
        20_000,
        [1, 0, 0, 0].map((gain) => [gain, gain]),
      );
      await install({ id: 'all_drums', architecture: 'demucs', parameters, stems }, { main });
      const { audio, models } = await separate(kit, { model: 'all_drums', description: 'remove the hi-hat' });
      expect(models).toEqual(['all_drums', 'drum_parts']);
      expect(signalToErrorDb(parts[2].channels, audio.residual)).toBeGreaterThan(10);
    });

    it('is small, and free to sell', () => {
      const { manifest } = bundledModels().find(({ manifest: { id } }) => id === 'drum_parts');
      expect(manifest).toMatchObject({ licence: 'MIT', commercial_use: true });
      expect(manifest.files[0].size_bytes).toBeLessThan(5e6);
    });
  });
}
