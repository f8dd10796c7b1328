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

/** With the fields that `partial` adds. */
export type PreviewSoFar = Required<Schemas['Preview']>;

export async function fetchPreview(id: string): Promise<PreviewSoFar> {
  const params = { path: { id }, query: { partial: true } };
  const preview = (await unwrap(api.GET('/v1/jobs/{id}/preview', { params }))) as PreviewSoFar;
  const stems = inMixerOrder(preview.stem_names.map((name) => ({ name })));
  return { ...preview, tracks: inMixerOrder(preview.tracks), stem_names: stems.map(({ name }) => name) };
}

/** The stems, then the original if there is one. */
export const tracksOf = ({ tracks, original }: Schemas['Preview']): Schemas['PreviewTrack'][] =>
  original ? [...tracks, original] : tracks;
