import { type BackendFactory, MODEL_CHANNELS } from './backend.ts';
import { VrBands } from './vr-bands.ts';

const DEFAULT_AGGRESSION = 5;

/** UVR's band-split networks: magnitudes relative to the track's peak in, a mask out, of which the middle frames count. */
export const createVrBackend: BackendFactory<'vr'> = async (manifest, files) => {
  const { bins, frames, offset_frames: offset, bands, accompaniment } = manifest.parameters;
  const [rows, middleFrames] = [bins + 1, frames - 2 * offset];
  const network = await files.network({
    inputs: [[1, MODEL_CHANNELS, rows, frames]],
    // Some exports crop the mask themselves.
    outputs: [[1, MODEL_CHANNELS, rows, [frames, middleFrames]]],
  });
  const channels = [await VrBands.create(manifest), await VrBands.create(manifest)];
  const input = new Float32Array(MODEL_CHANNELS * rows * frames);
  const isAccompaniment = accompaniment ?? (manifest.stems[0] === 'instrumental' || manifest.stems[0] === 'noise');
  const lowRows = bands[0]!.crop_stop;

  return async (segment, { aggression = DEFAULT_AGGRESSION, peakMagnitude = 0 }) => {
    const inputGain = peakMagnitude > 0 ? 1 / peakMagnitude : 0;
    for (const [channel, stack] of channels.entries()) {
      stack.analyze(segment[channel]!, input.subarray(channel * rows * frames), inputGain);
    }
    const masks = (await network.run(input))[0]!;
    const maskFrames = masks.length / (MODEL_CHANNELS * rows);
    const uncropped = (maskFrames - middleFrames) / 2;
    const strength = aggression === 0 || isAccompaniment ? aggression / 50 : 1 - aggression / 50;

    return channels.map((stack, channel) => {
      const maskAt = (row: number, frame: number): number => {
        const column = uncropped + Math.min(Math.max(frame - offset, 0), middleFrames - 1);
        const mask = masks[(channel * rows + row) * maskFrames + column]! ** (1 + strength / (row < lowRows ? 3 : 1));
        return isAccompaniment ? mask - 1 : mask;
      };
      // An accompaniment is the input less what the mask rejects, so that it keeps what lies above the bands.
      const stem = isAccompaniment ? segment[channel]!.slice() : new Float32Array(segment[channel]!.length);
      stack.addMasked(maskAt, stem);
      return stem;
    });
  };
};
