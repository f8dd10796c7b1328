import { Body, Controller, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '../auth/caller.ts';
import { Id } from '../http/parameters.ts';
import { Route } from '../http/route.decorator.ts';
import { MixesService } from './mixes.service.ts';
import {
  type CreateMixDto,
  createMixSchema,
  type DownloadsDto,
  downloadsSchema,
  type MixDto,
  mixSchema,
  type PreviewDto,
  type PreviewQuery,
  previewQuerySchema,
  previewSchema,
} from './output.dto.ts';
import { OutputsService } from './outputs.service.ts';
import { PreviewsService } from './previews.service.ts';

@ApiTags('Outputs')
@Controller()
export class OutputsController {
  constructor(
    private readonly outputs: OutputsService,
    private readonly previews: PreviewsService,
    private readonly mixes: MixesService,
  ) {}

  @Route('GET /v1/jobs/:id/preview', {
    id: 'getPreview',
    access: 'user',
    summary: 'Light audio and waveforms for listening',
    description:
      'Of a completed job, or with `partial=true` of a queued or running one too. ' +
      'Previews are never scaled by the `gain` of the job, so their level is the same before and after it completes.',
    answers: { 200: { description: 'The previews.', schema: previewSchema } },
    errors: ['invalid_state', 'expired'],
  })
  preview(
    @CurrentCaller() caller: Caller,
    @Id() id: string,
    @Query({ schema: previewQuerySchema }) { partial }: PreviewQuery,
  ): Promise<PreviewDto> {
    return partial ? this.previews.soFar(caller, id) : this.previews.whole(caller.userId, id);
  }

  @Route('GET /v1/jobs/:id/downloads', {
    id: 'getDownloads',
    access: 'user',
    summary: 'The full-quality stems, singly and as a ZIP',
    answers: { 200: { description: 'The links.', schema: downloadsSchema } },
    errors: ['invalid_state', 'expired'],
  })
  downloads(@CurrentCaller() caller: Caller, @Id() id: string): Promise<DownloadsDto> {
    return this.outputs.downloads(caller.userId, id);
  }

  @Route('POST /v1/jobs/:id/mixes', {
    id: 'createMix',
    access: 'user',
    summary: "Render the job's stems at levels of your choice",
    description: 'Free. The same request gives the same mix. A job keeps its ten latest mixes until it expires.',
    answers: { 202: { description: 'The mix. Poll it until it completes.', schema: mixSchema } },
    errors: [
      'invalid_state',
      'expired',
      'stem_unavailable',
      'unsupported_option',
      'too_many_jobs',
      'media_allowance_used',
      'storage_quota_exceeded',
    ],
  })
  createMix(
    @CurrentCaller() caller: Caller,
    @Id() id: string,
    @Body({ schema: createMixSchema }) body: CreateMixDto,
  ): Promise<MixDto> {
    return this.mixes.create(caller, id, body);
  }

  @Route('GET /v1/mixes/:id', {
    id: 'getMix',
    access: 'user',
    summary: 'A mix, with its link once it completes',
    answers: { 200: { description: 'The mix.', schema: mixSchema } },
    errors: ['expired'],
  })
  getMix(@CurrentCaller() caller: Caller, @Id() id: string): Promise<MixDto> {
    return this.mixes.get(caller.userId, id);
  }
}
