import { positiveInteger } from '#platform';

export const exportsConfigShape = {
  EXPORT_MAX_DURATION_SECONDS: positiveInteger()
    .default(21_600)
    .describe('All the audio of one karaoke export. A media worker needs scratch space for it as WAV.'),
  EXPORT_MAX_UNFINISHED: positiveInteger()
    .default(2)
    .describe('Karaoke exports that one user can have queued or running.'),
};
