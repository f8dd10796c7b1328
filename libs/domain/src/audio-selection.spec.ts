import * as fc from 'fast-check';
import { selectAudio } from './audio-selection.ts';

const file = (sampleRate, audioTracks = []) => ({ durationSeconds: 7_200, sampleRate, channels: 2, audioTracks });

it('measures 30 s as exactly 30 s wherever they start, so that they never cost the next tier', () => {
  const rates = fc.constantFrom(11_025, 22_050, 44_100, 48_000);
  fc.assert(
    fc.property(rates, fc.nat(7_000_000), (rate, ms) => {
      const stretch = { start_seconds: ms / 1000, end_seconds: (ms + 30_000) / 1000 };
      expect(selectAudio(file(rate), stretch).durationSeconds).toBe(30);
    }),
    { seed: 16, numRuns: 2_000 },
  );
});

it.each([
  [{ start_seconds: 7_200 }, 'the audio ends at 7200 s'],
  [{ start_seconds: 1, end_seconds: 1.000001 }, 'shorter than one sample'],
  [{ audio_track: 2 }, 'Upload it again'],
])('refuses %j', (selection, reason) => {
  expect(() => selectAudio(file(44_100), selection)).toThrow(reason);
});

it('does not fall back from a default track that cannot be used', () => {
  const tracks = [
    { number: 1, duration_seconds: 9, sample_rate: 8_000, channels: 1 },
    { number: 2, default: true, duration_seconds: null, error: 'Too long.', error_code: 'too_long' },
  ];
  expect(() => selectAudio(file(8_000, tracks))).toThrow(expect.objectContaining({ code: 'too_long' }));
  expect(selectAudio(file(8_000, tracks), { audio_track: 1 }).durationSeconds).toBe(9);
});
