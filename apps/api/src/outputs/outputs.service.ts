import { Injectable } from '@nestjs/common';
import { extraFileName, STEM_FILE, withoutExtension } from '#domain';
import { Database, LinkSigner, ORIGINAL_PREVIEW, type PreviewTrack } from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import { optionsOf } from '../jobs/job.dto.ts';
import type { JobRecord } from '../jobs/job-records.ts';
import { downloadName, JobsService } from '../jobs/jobs.service.ts';
import { type DownloadsDto, presentDownload, type PreviewDto, type PreviewTrackDto } from './output.dto.ts';

@Injectable()
export class OutputsService {
  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly database: Database,
    private readonly links: LinkSigner,
    private readonly jobs: JobsService,
  ) {}

  async preview(userId: string, jobId: string): Promise<PreviewDto> {
    const job = await this.jobs.findDelivered(userId, jobId);
    const rows = await this.database.client.previewTrack.findMany({ where: { jobId }, orderBy: { position: 'asc' } });
    const previews = await Promise.all(rows.map((row) => this.presentPreview(row)));
    return {
      duration_seconds: job.selectedSeconds ?? job.asset.durationSeconds ?? 0,
      tracks: previews.filter(({ name }) => name !== ORIGINAL_PREVIEW),
      original: previews.find(({ name }) => name === ORIGINAL_PREVIEW) ?? null,
    };
  }

  async downloads(userId: string, jobId: string): Promise<DownloadsDto> {
    const job = await this.jobs.findDelivered(userId, jobId);
    if (job.archiveKey === null || job.archiveSizeBytes === null) throw new Error(`Job ${jobId} has no archive.`);
    const tracks = job.tracks.map(async (track) => ({
      name: track.name,
      ...presentDownload(await this.jobs.signStem(job, track), track.sizeBytes),
    }));
    const zip = await this.jobs.signDownload(job.archiveKey, downloadName(job, '.zip'));
    return {
      tracks: await Promise.all(tracks),
      extras: await this.extras(job),
      zip: presentDownload(zip, job.archiveSizeBytes),
    };
  }

  private async extras(job: JobRecord): Promise<DownloadsDto['extras']> {
    const options = optionsOf(job);
    if (!options.video && !options.stem_file) return [];
    const rows = await this.database.client.extraFile.findMany({
      where: { jobId: job.id },
      orderBy: { position: 'asc' },
    });
    return Promise.all(
      rows.map(async ({ name, objectKey, sizeBytes }) => {
        const fileName = extraFileName(options, name, job.asset.filename);
        const isNamed = name === STEM_FILE || withoutExtension(name) in (options.output_names ?? {});
        const link = await this.jobs.signDownload(objectKey, isNamed ? fileName : downloadName(job, ` - ${fileName}`));
        return { name, ...presentDownload(link, sizeBytes) };
      }),
    );
  }

  private async presentPreview({ name, objectKey, sizeBytes, peaks }: PreviewTrack): Promise<PreviewTrackDto> {
    const target = { key: objectKey, filename: `${name}.mp3`, disposition: 'inline' } as const;
    const { url, expiresAt } = await this.links.signDownload(target, this.config.LINK_LIFETIME_SECONDS);
    return {
      name,
      url,
      expires_at: expiresAt.toISOString(),
      size_bytes: Number(sizeBytes),
      peaks: Array.from(peaks, (peak) => Math.round((peak / 255) * 1000) / 1000),
    };
  }
}
