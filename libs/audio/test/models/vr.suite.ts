import { FRAMES, hannGain } from './known-answers.ts';
import { agreementDb, graphOf, scaled, tones } from './model-bench.ts';

export function describeVr({ install, save, separate }) {
  describe('VR', () => {
    const band = (sample_rate, fft_size, hop, crop_start, crop_stop, fades) => ({
      sample_rate,
      fft_size,
      hop,
      crop_start,
      crop_stop,
      ...fades,
    });
    const bands = [
      band(7_350, 640, 80, 0, 85, { lpf_start: 25, lpf_stop: 53 }),
      band(7_350, 320, 80, 4, 87, { hpf_start: 25, hpf_stop: 12, lpf_start: 31, lpf_stop: 62 }),
      band(14_700, 512, 160, 17, 216, { hpf_start: 48, hpf_stop: 24, lpf_start: 139, lpf_stop: 210 }),
      band(44_100, 960, 480, 78, 383, { hpf_start: 130, hpf_stop: 86 }),
    ];
    const parameters = { bins: 672, bands, frames: 96, offset_frames: 16 };
    const installVr = (id, stem, body, maskFrames = 64) =>
      install(
        { id, architecture: 'vr', parameters, stems: [stem] },
        { main: graphOf({ mag: [1, 2, 673, 96] }, { mask: [1, 2, 673, maskFrames] }, body) },
      );
    const middleFrames = (count) => (graph, magnitudes) =>
      graph.op('Slice', [magnitudes, [48 - count / 2], [48 + count / 2], [3]]);

    it.each([
      ['vocals', { vr_aggression: 0 }, 64, 0],
      ['vocals', { vr_aggression: 20, vr_tta: true }, 96, 0.6],
      ['instrumental', { vr_aggression: 20 }, 96, 0.4],
      ['instrumental', { vr_aggression: -20 }, 64, -0.4],
    ])(
      "masks %s by magnitudes relative to the whole track's peak, with %j and a mask of %i frames",
      async (stem, options, maskFrames, strength) => {
        await installVr(`vr-${stem}`, stem, middleFrames(maskFrames), maskFrames);
        const tone = (index, bin, amplitude) => ({
          index,
          amplitude,
          hertz: (bin * bands[index].sample_rate) / bands[index].fft_size,
        });
        const parts = [[tone(0, 12, 0.2), tone(2, 100, 0.1)], [tone(1, 28, 0.2)]];
        // The peak comes after the first segment, and the step shows a mask that is out of time.
        const LOUD_FROM = 50_000;
        const fade = (frame) => Math.min(1, Math.max(0, (frame - LOUD_FROM) / 1_000));
        const mix = tones(parts, FRAMES).map((samples) => samples.map((sample, frame) => sample * (1 + fade(frame))));
        const expectedAt = (level) =>
          tones(
            parts.map((channel) =>
              channel.map(({ index, amplitude, hertz }) => {
                const relative = (level * amplitude * bands[index].fft_size) / (0.4 * 640);
                const power = 1 + strength / (index === 0 ? 3 : 1);
                return { hertz, amplitude: level * amplitude * hannGain(relative ** power, (relative / 2) ** power) };
              }),
            ),
            FRAMES,
          );
        const { audio } = await separate(await save(mix), { model: `vr-${stem}`, stems: 2, ...options });
        for (const side of [0, 1]) {
          expect(agreementDb([expectedAt(1)[side]], [audio[stem][side]], 6_000, LOUD_FROM - 3_000)).toBeGreaterThan(35);
          expect(agreementDb([expectedAt(2)[side]], [audio[stem][side]], LOUD_FROM + 4_000)).toBeGreaterThan(35);
        }
      },
    );

    it('joins its bands without a seam, and leaves what lies above them to the instrumental', async () => {
      await installVr('vr-open', 'vocals', (graph) => graph.op('Expand', [graph.scalar(1), [1, 2, 673, 64]]));
      const heard = [100, 350, 450, 560, 800, 1_100, 1_350, 4_200, 5_000, 5_800, 12_000].map((hertz) => ({
        hertz,
        amplitude: 0.05,
      }));
      const input = await save(tones([[...heard, { hertz: 19_000, amplitude: 0.1 }]], FRAMES));
      const { audio } = await separate(input, { model: 'vr-open', stems: 2 });
      expect(agreementDb(tones([heard], FRAMES), audio.vocals)).toBeGreaterThan(35);
    });

    const constantMask = (level) => (graph) => graph.op('Expand', [graph.scalar(level), [1, 2, 673, 64]]);

    it('never turns a sound up, however low the aggression', async () => {
      await installVr('vr-faint', 'instrumental', constantMask(0.01));
      const mix = tones([[{ hertz: 8_000, amplitude: 0.1 }]], FRAMES);
      const { audio } = await separate(await save(mix), { model: 'vr-faint', stems: 2, vr_aggression: -100 });
      expect(agreementDb(mix, audio.instrumental)).toBeGreaterThan(80);
    });

    it.each([
      ['vocals', 0.25],
      ['instrumental', 0.75],
    ])('gives the vocals the high end up to their own mirror image, with a model of %s', async (stem, mask) => {
      await installVr(`vr-high-${stem}`, stem, constantMask(mask));
      // The top band ends at row 672 with bin 383. Without a fade, bin 383 + n is held under bin 372 - n.
      const at = (bin, amplitude) => ({ hertz: (bin * 44_100) / 960, amplitude });
      const mix = [at(352, 0.2), at(403, 0.1), at(332, 0.2), at(423, 0.02), at(450, 0.1)];
      const vocals = [at(352, 0.05), at(403, 0.05), at(332, 0.05), at(423, 0.02)];
      const options = { model: `vr-high-${stem}`, stems: 2, vr_aggression: 0, vr_high_end: true };
      const { audio } = await separate(await save(tones([mix], FRAMES)), options);
      expect(agreementDb(tones([vocals], FRAMES), audio.vocals)).toBeGreaterThan(35);
    });

    it('gives its stem the whole input where the mask stays over the threshold for long, across segments', async () => {
      const loudest = (graph, magnitudes) => graph.op('ReduceMax', [magnitudes], { axes: [1, 2] });
      await installVr('vr-level', 'instrumental', (graph, magnitudes) => {
        const level = graph.op('Mul', [loudest(graph, middleFrames(64)(graph, magnitudes)), graph.scalar(0.5)]);
        return graph.op('Expand', [level, [1, 2, 673, 64]]);
      });
      // The mask is 0.5 where the tone is loud and 0.1 elsewhere. A segment keeps 63 frames, and a run needs 66.
      const HOP = 480;
      const isLoud = (frame) => (frame > 30 && frame < 80) || (frame > 160 && frame < 330);
      const [tone] = tones([[{ hertz: (12 * 7_350) / 640, amplitude: 0.5 }]], 380 * HOP);
      const mix = [tone.map((sample, at) => sample * (isLoud(at / HOP) ? 1 : 0.2))];
      const options = { model: 'vr-level', stems: 2, vr_aggression: 0, vr_tta: true, vr_post_process: 0.3 };
      const { audio } = await separate(await save(mix), options);
      const agreement = (gain, from, to) => agreementDb(scaled(mix, gain), audio.instrumental, from * HOP, to * HOP);
      expect(agreement(0.5, 42, 68)).toBeGreaterThan(25);
      expect(agreement(0.1, 95, 145)).toBeGreaterThan(25);
      expect(agreement(1, 200, 290)).toBeGreaterThan(120);
      expect(agreement(0.1, 345, 365)).toBeGreaterThan(25);
    });
  });
}
