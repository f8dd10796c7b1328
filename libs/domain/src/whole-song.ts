// Apart from the schemas, so that the web app's first page can use these without loading zod.

type Selection = Partial<Record<'audio_track' | 'start_seconds' | 'end_seconds', number | undefined>>;

export function asksForStretch({ start_seconds = 0, end_seconds }: Selection): boolean {
  return start_seconds > 0 || end_seconds !== undefined;
}

/** Whether a job's stems stand for all of a track, by default the file's usual one, so that other work may use them. */
export function isWholeSong(options: Selection, audioTrack?: number): boolean {
  return options.audio_track === audioTrack && !asksForStretch(options);
}
