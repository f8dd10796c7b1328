import { ALL_FORMATS, type AudioSample, AudioSampleSink, BlobSource, Input } from 'mediabunny';

const PEAK_COUNT = 192;
/** Each pass looks at the places between those of the last, so that the whole outline is there from the first. */
const PASS_STRIDES = [8, 2, 1];

function peakOf(sample: AudioSample): number {
  const samples = new Float32Array(sample.numberOfFrames);
  let peak = 0;
  for (let planeIndex = 0; planeIndex < sample.numberOfChannels; planeIndex++) {
    sample.copyTo(samples, { planeIndex, format: 'f32-planar' });
    for (const value of samples) peak = Math.max(peak, Math.abs(value));
  }
  return Math.round(peak * 100) / 100;
}

/**
 * Sketches a file's waveform by decoding a few milliseconds at evenly spaced places, so a 2 GB video needs no more
 * memory than a song. Yields ever finer outlines, or none if this browser cannot decode the file.
 */
export async function* sketchPeaks(file: Blob): AsyncGenerator<number[]> {
  const input = new Input({ source: new BlobSource(file), formats: ALL_FORMATS });
  try {
    const track = await input.getPrimaryAudioTrack();
    if (!track || !(await track.canDecode())) return;
    const seconds = (await track.getDurationFromMetadata()) ?? (await track.computeDuration());
    const sink = new AudioSampleSink(track);
    const peaks = new Map<number, number>();
    for (const stride of PASS_STRIDES) {
      const places = Array.from({ length: PEAK_COUNT / stride }, (_, index) => index * stride);
      const missing = places.filter((place) => !peaks.has(place));
      for await (const sample of sink.samplesAtTimestamps(
        missing.map((place) => ((place + 0.5) / PEAK_COUNT) * seconds),
      )) {
        peaks.set(missing.shift() ?? 0, sample ? peakOf(sample) : 0);
        sample?.close();
      }
      yield places.map((place) => peaks.get(place) ?? 0);
    }
  } finally {
    input.dispose();
  }
}
