import { frameCount } from '../dsp/audio-block.ts';
import { type BackendFactory, MODEL_CHANNELS } from './backend.ts';
import { VrBands } from './vr-bands.ts';
import { createHighEnd, type HighEnd } from './vr-high-end.ts';
import { maskFloorSignal } from './vr-post-process.ts';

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
  let highEnd: HighEnd | undefined;

  return async (segment, { aggression = DEFAULT_AGGRESSION, peakMagnitude = 0, mirrorHighEnd, withMaskFloor }) => {
    const inputGain = peakMagnitude > 0 ? 1 / peakMagnitude : 0;
    for (const [channel, stack] of channels.entries()) {
      stack.analyze(segment[channel]!, input.subarray(channel * rows * frames), inputGain);
    }
    const masks = (await network.run(input))[0]!;
    const maskFrames = masks.length / (MODEL_CHANNELS * rows);
    const uncropped = (maskFrames - middleFrames) / 2;
    const strength = aggression === 0 || isAccompaniment ? aggression / 50 : 1 - aggression / 50;
    const maskAt = (channel: number, row: number, frame: number): number => {
      const column = uncropped + Math.min(Math.max(frame - offset, 0), middleFrames - 1);
      // Under 0, the power would turn the faintest sound up without bound.
      const power = Math.max(0, 1 + strength / (row < lowRows ? 3 : 1));
      return masks[(channel * rows + row) * maskFrames + column]! ** power;
    };
    const mirror = mirrorHighEnd ? (highEnd ??= await createHighEnd(manifest)) : undefined;
    const maskedRows = mirror?.firstRow ?? rows;

    const stems = channels.map((stack, channel) => {
      const samples = segment[channel]!;
      // An accompaniment is the input less what the mask rejects, so that it keeps what lies above the bands.
      const stem = isAccompaniment ? samples.slice() : new Float32Array(samples.length);
      const gainAt = (row: number, frame: number): number => maskAt(channel, row, frame) - (isAccompaniment ? 1 : 0);
      stack.addMasked((row, frame) => (row < maskedRows ? gainAt(row, frame) : 0), stem);
      const magnitudeAt = (row: number, frame: number): number =>
        Math.abs(gainAt(row, frame)) * input[(channel * rows + row) * frames + frame]! * peakMagnitude;
      mirror?.add(samples, magnitudeAt, isAccompaniment ? -1 : 1, stem);
      return stem;
    });
    if (!withMaskFloor) return stems;

    const floors = new Array<number>(frames).fill(1);
    for (const channel of channels.keys()) {
      for (let row = 0; row < rows; row++) {
        for (let frame = 0; frame < frames; frame++)
          floors[frame] = Math.min(floors[frame]!, maskAt(channel, row, frame));
      }
    }
    return [...stems, ...maskFloorSignal(segment, floors, frameCount(segment) / (frames - 1))];
  };
};
