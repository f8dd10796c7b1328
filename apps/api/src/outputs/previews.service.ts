import { Injectable } from '@nestjs/common';
import { Database, LinkSigner, ORIGINAL_PREVIEW, PARTIAL_LINK_SECONDS, snapshotKey } from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import type { Caller } from '../auth/caller.ts';
import { presentJobSummary } from '../jobs/job.dto.ts';
import type { JobRecord } from '../jobs/job-records.ts';
import { JobsService } from '../jobs/jobs.service.ts';
import type { PreviewDto, PreviewTrackDto } from './output.dto.ts';
import { durationOf, type Hearing, hearPartial, readySecondsOf } from './partial-allowance.ts';

/** In the waveform of any preview that is long enough to be heard in part. */
const PEAK_COUNT = 2_000;

interface StoredPreview {
  name: string;
  objectKey: string;
  sizeBytes: bigint | number;
  peaks: Uint8Array;
}

@Injectable()
export class PreviewsService {
  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly database: Database,
    private readonly links: LinkSigner,
    private readonly jobs: JobsService,
  ) {}

  async whole(userId: string, jobId: string): Promise<PreviewDto> {
    const job = await this.jobs.findDelivered(userId, jobId);
    const rows = await this.database.client.previewTrack.findMany({ where: { jobId }, orderBy: { position: 'asc' } });
    const previews = await Promise.all(rows.map((row) => this.present(row, this.config.LINK_LIFETIME_SECONDS)));
    return {
      duration_seconds: durationOf(job),
      tracks: previews.filter(({ name }) => name !== ORIGINAL_PREVIEW),
      original: previews.find(({ name }) => name === ORIGINAL_PREVIEW) ?? null,
    };
  }

  async soFar({ userId, plan }: Caller, jobId: string): Promise<PreviewDto> {
    const job = await this.jobs.find(userId, jobId);
    const dailySeconds = this.config[plan === 'paid' ? 'PAID_DAILY_PARTIAL_SECONDS' : 'FREE_DAILY_PARTIAL_SECONDS'];
    const hearing = await hearPartial(this.database, job, dailySeconds);
    if (hearing) return this.presentPartial(job, hearing);
    const preview = await this.whole(userId, jobId);
    return {
      ...preview,
      complete: true,
      ready_seconds: preview.duration_seconds,
      limit_seconds: preview.duration_seconds,
      stem_names: preview.tracks.map(({ name }) => name),
    };
  }

  private async presentPartial(job: JobRecord, hearing: Hearing): Promise<PreviewDto> {
    const { stems, snapshot } = hearing;
    const lifetimeSeconds = Math.min(this.config.LINK_LIFETIME_SECONDS, PARTIAL_LINK_SECONDS);
    const tracks = stems.flatMap((name, index) => {
      if (!snapshot) return [];
      const peaks = new Uint8Array(PEAK_COUNT);
      peaks.set(hearing.peaks[index] ?? []);
      const objectKey = snapshotKey(job.id, snapshot, name);
      return this.present({ name, objectKey, sizeBytes: snapshot.sizeBytes, peaks }, lifetimeSeconds);
    });
    return {
      duration_seconds: durationOf(job),
      tracks: await Promise.all(tracks),
      original: null,
      complete: false,
      ready_seconds: readySecondsOf(hearing),
      limit_seconds: hearing.limitSeconds,
      stem_names: presentJobSummary(job, job.asset).stem_names,
    };
  }

  private async present(preview: StoredPreview, lifetimeSeconds: number): Promise<PreviewTrackDto> {
    const { name, objectKey, sizeBytes, peaks } = preview;
    const target = { key: objectKey, filename: `${name}.mp3`, disposition: 'inline' } as const;
    const { url, expiresAt } = await this.links.signDownload(target, lifetimeSeconds);
    return {
      name,
      url,
      expires_at: expiresAt.toISOString(),
      size_bytes: Number(sizeBytes),
      peaks: Array.from(peaks, (peak) => Math.round((peak / 255) * 1000) / 1000),
    };
  }
}
