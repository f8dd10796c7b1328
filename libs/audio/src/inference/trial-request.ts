import { Readable } from 'node:stream';
import { type GraphManifest, segmentShape } from '../backends/segment-shape.ts';
import { peakMagnitude } from '../backends/vr-bands.ts';
import { testSignal } from '../diagnosis/test-signal.ts';
import { TrackMeter } from '../repair/track-meter.ts';
import { profileOf } from '../repair/track-profile.ts';
import { TRIAL_QUERY } from '../models/usual-options.ts';
import type { SegmentRequest } from './lane-messages.ts';

/** One segment of the test signal, with all that a job would tell the model about it. `stems` are positions. */
export async function trialRequest(manifest: GraphManifest, stems: number[]): Promise<SegmentRequest> {
  const { sample_rate: sampleRate } = manifest.parameters;
  const frames = segmentShape(manifest).length;
  const segment = testSignal(frames, sampleRate);
  const request: SegmentRequest = {
    modelId: manifest.id,
    segment,
    order: { stems, query: TRIAL_QUERY },
    shareResidual: false,
  };
  if (manifest.architecture === 'scnet') {
    const meter = new TrackMeter(sampleRate);
    meter.push(segment);
    request.order.level = profileOf(meter.finish()).level;
  } else if (manifest.architecture === 'vr') {
    request.order.peakMagnitude = await peakMagnitude(manifest, Readable.from([segment]), { channels: 2, frames });
  }
  return request;
}
