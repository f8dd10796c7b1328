import { type Schemas, unwrap } from '#client';
import { api } from '#ui';

/** From the top of the mixer down. Stems that are not named here follow. */
const STEM_ORDER = ['target', 'vocals', 'drums', 'bass', 'guitar', 'piano'];

const rankOf = (stem: string): number => (STEM_ORDER.includes(stem) ? STEM_ORDER.indexOf(stem) : STEM_ORDER.length);

export const inMixerOrder = <Track extends { name: string }>(tracks: Track[]): Track[] =>
  tracks.toSorted((a, b) => rankOf(a.name) - rankOf(b.name));

export async function fetchPreview(id: string): Promise<Schemas['Preview']> {
  const preview = await unwrap(api.GET('/v1/jobs/{id}/preview', { params: { path: { id } } }));
  return { ...preview, tracks: inMixerOrder(preview.tracks) };
}

/** The stems, then the original if there is one. */
export const tracksOf = ({ tracks, original }: Schemas['Preview']): Schemas['PreviewTrack'][] =>
  original ? [...tracks, original] : tracks;
