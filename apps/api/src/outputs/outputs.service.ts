import { Injectable } from '@nestjs/common';
import { extraFileName, STEM_FILE, withoutExtension } from '#domain';
import { Database } from '#platform';
import { optionsOf } from '../jobs/job.dto.ts';
import type { JobRecord } from '../jobs/job-records.ts';
import { downloadName, JobsService } from '../jobs/jobs.service.ts';
import { type DownloadsDto, presentDownload } from './output.dto.ts';

@Injectable()
export class OutputsService {
  constructor(
    private readonly database: Database,
    private readonly jobs: JobsService,
  ) {}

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
}
