import {
  asksForStretch,
  libraryTrack,
  notFound,
  selectAudio,
  StemhouseError,
  type TrackDetails,
  type TrackToPlan,
} from '#domain';
import { type AssetKind, hasExpired, type MediaAsset, type Queryable } from '#platform';
import { isUuid } from '../http/parameters.ts';
import { optionsOf } from '../jobs/job.dto.ts';
import { assetExpired, assetNotReady } from '../library/asset-refusals.ts';
import type { TrackRequest } from './export.dto.ts';

export interface ExportSource extends TrackToPlan {
  asset: MediaAsset;
  request: TrackRequest;
  /** Of the audio track that is exported. */
  seconds: number;
}

const KIND_NAMES = { audio: 'audio', graphics: 'a CDG file', lyrics: 'timed lyrics' };

function assertUsable(asset: MediaAsset, role: keyof typeof KIND_NAMES): void {
  const { filename, status } = asset;
  const kinds: AssetKind[] = role === 'audio' ? ['audio', 'zip', 'bin'] : [role];
  if (status !== 'ready') throw assetNotReady(asset, filename);
  if (!kinds.includes(asset.kind))
    throw new StemhouseError('invalid_request', `${filename} is not ${KIND_NAMES[role]}.`);
  if (hasExpired(asset)) throw assetExpired(filename);
}

/** Looks up all that the tracks name, in two queries, and refuses whatever is not the user's or cannot be used. */
export async function findSources(
  database: Queryable,
  userId: string,
  requests: TrackRequest[],
  audioTrack: number | undefined,
): Promise<ExportSource[]> {
  const wellFormed = (ids: (string | undefined)[]): string[] => ids.filter((id) => id !== undefined).filter(isUuid);
  const assetIds = wellFormed(
    requests.flatMap((track) => [track.asset_id, track.graphics_asset_id, track.lyrics_asset_id]),
  );
  const assets = await database.mediaAsset.findMany({ where: { id: { in: assetIds }, userId, deletedAt: null } });
  const jobs = await database.separationJob.findMany({
    where: { id: { in: wellFormed(requests.map(({ job_id }) => job_id)) }, userId, asset: { deletedAt: null } },
    include: { asset: true, tracks: { select: { name: true } } },
  });

  function assetFor(id: string, role: keyof typeof KIND_NAMES): MediaAsset {
    const asset = assets.find((candidate) => candidate.id === id);
    if (!asset) throw notFound('asset');
    assertUsable(asset, role);
    return asset;
  }

  function originalAudio(id: string): Pick<ExportSource, 'asset' | 'seconds'> {
    const asset = assetFor(id, 'audio');
    try {
      return { asset, seconds: selectAudio(asset, { audio_track: audioTrack }).durationSeconds };
    } catch (error) {
      if (!(error instanceof StemhouseError)) throw error;
      throw new StemhouseError(error.code, `${asset.filename}: ${error.message}`);
    }
  }

  function stemAudio({ job_id, stem }: TrackRequest): Pick<ExportSource, 'asset' | 'seconds'> {
    const job = jobs.find(({ id }) => id === job_id);
    if (!job) throw notFound('job');
    const subject = `The job on ${job.asset.filename}`;
    if (job.status !== 'completed') throw new StemhouseError('invalid_state', `${subject} is ${job.status}.`);
    if (hasExpired(job)) throw new StemhouseError('expired', `${subject} has passed its retention date.`);
    if (asksForStretch(optionsOf(job))) {
      throw new StemhouseError('invalid_state', `${subject} is of a stretch only, and an export takes whole songs.`);
    }
    const seconds = job.selectedSeconds ?? job.asset.durationSeconds ?? 0;
    const stems = job.tracks.map(({ name }) => name);
    if (stems.some((name) => name === stem)) return { asset: job.asset, seconds };
    throw new StemhouseError('stem_unavailable', `${subject} has only: ${stems.join(', ')}.`);
  }

  return requests.map((request) => {
    const { asset_id, graphics_asset_id, lyrics_asset_id, stem, details } = request;
    const { asset, seconds } = asset_id === undefined ? stemAudio(request) : originalAudio(asset_id);
    if (graphics_asset_id !== undefined) assetFor(graphics_asset_id, 'graphics');
    const lyrics = lyrics_asset_id === undefined ? undefined : assetFor(lyrics_asset_id, 'lyrics');
    const item = { filename: asset.filename, details: asset.details as TrackDetails };
    return {
      ...libraryTrack(item, stem, lyrics?.details as TrackDetails | undefined),
      stated: details,
      asset,
      request,
      seconds,
    };
  });
}

/** Under the account lock, which deleting and purging take too. */
export async function assertSourcesRemain(database: Queryable, sources: ExportSource[]): Promise<void> {
  const distinct = (ids: (string | undefined)[]): string[] => [...new Set(ids)].filter((id) => id !== undefined);
  const read = distinct(
    sources.flatMap(({ request }) => [request.asset_id, request.graphics_asset_id, request.lyrics_asset_id]),
  );
  const owning = distinct(sources.map(({ asset }) => asset.id));
  const gone = await database.mediaAsset.findFirst({
    where: {
      OR: [
        { id: { in: [...read, ...owning] }, deletedAt: { not: null } },
        { id: { in: read }, purgedAt: { not: null } },
      ],
    },
    select: { filename: true, deletedAt: true },
  });
  if (gone) throw gone.deletedAt ? notFound('asset') : assetExpired(gone.filename);
}
