/** A stem file's name among a job's extras, its extension, and its name as a mix format. */
export const STEM_FILE = 'stem.mp4';
/** In the order of its tracks, which follow the whole song's. */
export const STEM_FILE_STEMS = ['drums', 'bass', 'other', 'vocals'] as const;
