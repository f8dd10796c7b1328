import { Injectable } from '@nestjs/common';
import { StemhouseError } from '#domain';
import {
  appendPackEdits,
  Database,
  LinkSigner,
  type PackAudio,
  type SignedLink,
  type StoredPackTrack,
  withAccountLock,
} from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import { PackLogsService } from './pack-logs.service.ts';
import { findAnalysedPack } from './pack-lookup.ts';
import type { EditReceiptDto, ExplanationDto, PackAudioDto, PackTrackDto } from './pack-review.dto.ts';

@Injectable()
export class PackReviewService {
  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly database: Database,
    private readonly links: LinkSigner,
    private readonly logs: PackLogsService,
  ) {}

  logJson(userId: string, id: string): Promise<Uint8Array> {
    return this.logs.compute(userId, id, 'logJson', {});
  }

  /** The replay that checks the edits runs before the account is locked, so it holds up nothing else of the user's. */
  async append(userId: string, id: string, body: Uint8Array | undefined): Promise<EditReceiptDto> {
    const { revision, addition } = await this.logs.compute(userId, id, 'checkEdits', { body });
    if (!addition) return { revision };

    const appended = await withAccountLock(this.database, userId, async (transaction) => {
      const pack = await findAnalysedPack(transaction, userId, id);
      if (pack.revision !== addition.base) return false;
      if (pack.status !== 'completed') {
        throw new StemhouseError('invalid_state', 'The pack is being analysed again. Wait for that, or cancel it.');
      }
      await appendPackEdits(transaction, pack, addition.editsJson, addition.summary);
      return true;
    });
    // What got in between may be this request's own twin. The revision has moved, so the second look ends early.
    return appended ? { revision } : this.append(userId, id, body);
  }

  kitJson(userId: string, id: string): Promise<Uint8Array> {
    return this.logs.compute(userId, id, 'kitJson', {});
  }

  explain(userId: string, id: string, hitId: string | undefined): Promise<ExplanationDto> {
    return this.logs.compute(userId, id, 'explain', { hitId });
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
