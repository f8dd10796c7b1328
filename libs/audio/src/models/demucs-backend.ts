import { Tensor } from 'onnxruntime-node';
import { periodicHann, type SpectrumView, Stft } from '../dsp/stft.ts';
import { type BackendFactory, MODEL_CHANNELS } from './backend.ts';

const FFT_SIZE = 4096;
const HOP = 1024;
const BINS = FFT_SIZE / 2;

/** Hybrid Demucs with the STFT outside the graph: a stem is its inverted spectrum plus its waveform. */
export const createDemucsBackend: BackendFactory = async (session, manifest) => {
  const length = manifest.segment_frames;
  const frames = Math.ceil(length / HOP);
  const stft = await Stft.create({
    window: periodicHann(FFT_SIZE),
    hop: HOP,
    signalLength: length,
    padding: (FFT_SIZE - HOP) / 2,
    frames,
    bins: BINS,
    scale: 1 / Math.sqrt(FFT_SIZE),
    droppedFrames: 2,
  });
  const plane = BINS * frames;
  const view = (data: Float32Array, channel: number): SpectrumView => ({
    data,
    offset: 2 * channel * plane,
    frameStride: 1,
    binStride: frames,
    imaginaryStride: plane,
  });
  const waveform = new Float32Array(MODEL_CHANNELS * length);
  const spectrum = new Float32Array(MODEL_CHANNELS * 2 * plane);
  const [waveformInput = '', spectrumInput = ''] = session.inputNames;
  const [spectraOutput = '', waveformsOutput = ''] = session.outputNames;

  return {
    toInputs(segment) {
      for (const [channel, samples] of segment.entries()) {
        waveform.set(samples, channel * length);
        stft.forward(samples, view(spectrum, channel));
      }
      return {
        [waveformInput]: new Tensor(waveform, [1, MODEL_CHANNELS, length]),
        [spectrumInput]: new Tensor(spectrum, [1, 2 * MODEL_CHANNELS, BINS, frames]),
      };
    },

    fromOutputs(outputs, stems) {
      const spectra = outputs[spectraOutput]!.data as Float32Array;
      const waveforms = outputs[waveformsOutput]!.data as Float32Array;
      return stems
        .flatMap((stem) => [MODEL_CHANNELS * stem, MODEL_CHANNELS * stem + 1])
        .map((channel) => {
          const samples = waveforms.slice(channel * length, (channel + 1) * length);
          stft.addInverse(view(spectra, channel), samples);
          return samples;
        });
    },
  };
};
