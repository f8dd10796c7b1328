import { readLyrics, StemhouseError, type TimedLyrics } from '#domain';

/** Faults are reported under the track's name, so they say that it is the lyrics that have them. */
export function readTrackLyrics(bytes: Uint8Array, codePage: string | undefined): TimedLyrics {
  const labelled = (message: string): string => `Its lyrics: ${message}`;
  try {
    const lyrics = readLyrics(bytes, codePage);
    return { ...lyrics, warnings: lyrics.warnings.map(labelled) };
  } catch (error) {
    throw error instanceof StemhouseError ? new StemhouseError(error.code, labelled(error.message)) : error;
  }
}
