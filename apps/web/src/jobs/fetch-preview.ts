import { type Schemas, unwrap } from '#client';
import { api } from '#ui';

const UNLISTED = '*';
/** From the top of the mixer down. */
const STEM_ORDER = [
  ...['target', 'vocals', 'lead_vocals', 'backing_vocals', 'drums', 'kick', 'snare', 'toms', 'hihat', 'cymbals'],
  ...['bass', 'guitar', 'piano', UNLISTED, 'other', 'instrumental'],
];

const rankOf = (stem: string): number => STEM_ORDER.indexOf(STEM_ORDER.includes(stem) ? stem : UNLISTED);

export const inMixerOrder = <Track extends { name: string }>(tracks: Track[]): Track[] =>
  tracks.toSorted((a, b) => rankOf(a.name) - rankOf(b.name));

export async function fetchPreview(id: string): Promise<Schemas['Preview']> {
  const preview = await unwrap(api.GET('/v1/jobs/{id}/preview', { params: { path: { id } } }));
  return { ...preview, tracks: inMixerOrder(preview.tracks) };
}

/** The stems, then the original if there is one. */
export const tracksOf = ({ tracks, original }: Schemas['Preview']): Schemas['PreviewTrack'][] =>
  original ? [...tracks, original] : tracks;
