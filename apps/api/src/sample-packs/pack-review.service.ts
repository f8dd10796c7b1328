import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { type DrumEdit, explainHit, notFound, replayEdits, reviewQueue, StemhouseError, suggestEdits } from '#domain';
import {
  appendPackEdits,
  Database,
  LinkSigner,
  type PackAudio,
  type PackLog,
  type SignedLink,
  type StoredPackTrack,
  summarizePack,
  withAccountLock,
} from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import { findAnalysedPack, findOwnLog } from './pack-lookup.ts';
import type {
  AppendEditsDto,
  EditReceiptDto,
  ExplanationDto,
  KitDto,
  PackAudioDto,
  PackTrackDto,
} from './pack-review.dto.ts';

/** Every edit replays the log, so the hits that a replay visits are bounded. An entry counts for 200 at least. */
const MAX_REPLAYED_HITS = 2_000_000;
const LEAST_HITS_PER_ENTRY = 200;

export function staleRevision(current: number): StemhouseError {
  return new StemhouseError('edit_conflict', `The pack has changed, and is now at revision ${current}.`);
}

function assertLogFits(edits: DrumEdit[], hitsInPack: number): void {
  const visits = (edit: DrumEdit): number => {
    if ('hits' in edit) return edit.hits.length;
    return ['draw', 'merge', 'relabel', 'add_hit'].includes(edit.type) ? hitsInPack / 2 : 0;
  };
  if (edits.reduce((sum, edit) => sum + Math.max(LEAST_HITS_PER_ENTRY, visits(edit)), 0) <= MAX_REPLAYED_HITS) return;
  throw new StemhouseError('invalid_state', "This pack's log is full. It can still be exported.");
}

/** True if the log already has these very entries after that revision. */
function hasRecorded({ revision, edits }: PackLog, request: AppendEditsDto): boolean {
  const start = edits.length - (revision - request.base_revision);
  // Through JSON, as the stored ones went: that turns -0 into 0.
  const asStored: unknown = JSON.parse(JSON.stringify(request.edits));
  return start >= 0 && isDeepStrictEqual(edits.slice(start, start + request.edits.length), asStored);
}

@Injectable()
export class PackReviewService {
  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly database: Database,
    private readonly links: LinkSigner,
  ) {}

  log(userId: string, id: string): Promise<PackLog> {
    return findOwnLog(this.database, userId, id);
  }

  /** The replay that checks the edits runs before the account is locked, so it holds up nothing else of the user's. */
  async append(userId: string, id: string, request: AppendEditsDto): Promise<EditReceiptDto> {
    const log = await this.log(userId, id);
    if (hasRecorded(log, request)) return { revision: request.base_revision + request.edits.length };
    if (log.revision !== request.base_revision) throw staleRevision(log.revision);
    const edits = [...log.edits, ...request.edits];
    assertLogFits(edits, log.analysis.hits.length);
    const summary = summarizePack(replayEdits(log.analysis, edits));

    const revision = await withAccountLock(this.database, userId, async (transaction) => {
      const pack = await findAnalysedPack(transaction, userId, id);
      if (pack.revision !== log.revision) return undefined;
      if (pack.status === 'completed') return appendPackEdits(transaction, pack, request.edits, summary);
      throw new StemhouseError('invalid_state', 'The pack is being analysed again. Wait for that, or cancel it.');
    });
    // What got in between may be this request's own twin. The revision has moved, so the second look ends early.
    return revision === undefined ? this.append(userId, id, request) : { revision };
  }

  async kit(userId: string, id: string): Promise<KitDto> {
    const { revision, analysis, edits } = await this.log(userId, id);
    const pack = replayEdits(analysis, edits);
    const queue = reviewQueue(pack).map((hit) => hit.id);
    return { revision, ...pack, review_queue: queue, suggestions: suggestEdits(analysis, edits) };
  }

  async explain(userId: string, id: string, hitId: string | undefined): Promise<ExplanationDto> {
    const { analysis, edits } = await this.log(userId, id);
    const pack = replayEdits(analysis, edits);
    const hit = hitId ?? reviewQueue(pack)[0]?.id;
    if (hit === undefined) throw new StemhouseError('invalid_state', 'The review queue is empty. Name a hit.');
    const explanation = explainHit(pack, hit);
    if (!explanation) throw notFound('hit');
    return { hit, ...explanation };
  }

  async audio(userId: string, id: string): Promise<PackAudioDto> {
    const pack = await findAnalysedPack(this.database.client, userId, id);
    const { sampleRate, frames, drums, song, stemGain, peaks } = pack.audio as PackAudio;
    const { url, expiresAt } = await this.sign(peaks.objectKey, 'peaks');
    return {
      sample_rate: sampleRate,
      frames,
      expires_at: expiresAt.toISOString(),
      drums: await this.presentTrack(drums, 'drums.wav'),
      song: song && (await this.presentTrack(song, 'song.wav')),
      stem_gain: stemGain,
      peaks: { url, size_bytes: peaks.sizeBytes, frames_per_pair: peaks.framesPerPair, full_scale: peaks.fullScale },
    };
  }

  private async presentTrack(track: StoredPackTrack, filename: string): Promise<PackTrackDto> {
    return {
      url: (await this.sign(track.objectKey, filename)).url,
      size_bytes: track.sizeBytes,
      channels: track.channels,
      sample_format: track.sampleFormat,
      data_offset_bytes: track.dataOffsetBytes,
    };
  }

  private sign(key: string, filename: string): Promise<SignedLink> {
    return this.links.signDownload({ key, filename, disposition: 'inline' }, this.config.LINK_LIFETIME_SECONDS);
  }
}
