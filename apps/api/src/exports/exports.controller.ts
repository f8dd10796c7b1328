import { Body, Controller, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { ErrorCode } from '#domain';
import { type Caller, CurrentCaller } from '../auth/caller.ts';
import { type Page, type PageQuery, pageQuerySchema } from '../http/pagination.ts';
import { Id, IdempotencyKey, Idempotent } from '../http/parameters.ts';
import { Route } from '../http/route.decorator.ts';
import { ExportCreationService } from './export-creation.service.ts';
import {
  type ExportDto,
  exportPageSchema,
  type ExportPreviewDto,
  exportPreviewSchema,
  type ExportRequestDto,
  exportRequestSchema,
  exportSchema,
  type ExportSummaryDto,
} from './export.dto.ts';
import { ExportsService } from './exports.service.ts';

const SOURCE_ERRORS: ErrorCode[] = [
  'not_found',
  'invalid_state',
  'expired',
  'too_long',
  'stem_unavailable',
  'unreadable_text',
];

@ApiTags('Karaoke exports')
@Controller()
export class ExportsController {
  constructor(
    private readonly exports: ExportsService,
    private readonly creation: ExportCreationService,
  ) {}

  @Route('POST /v1/exports/preview', {
    id: 'previewExport',
    access: 'user',
    summary: 'The names and the price that an export would have',
    answers: { 200: { description: 'The preview. Nothing is started.', schema: exportPreviewSchema } },
    errors: SOURCE_ERRORS,
  })
  preview(
    @CurrentCaller() caller: Caller,
    @Body({ schema: exportRequestSchema }) body: ExportRequestDto,
  ): Promise<ExportPreviewDto> {
    return this.creation.preview(caller, body);
  }

  @Route('POST /v1/exports', {
    id: 'createExport',
    access: 'user',
    summary: 'Make a karaoke library of library items and stems',
    description:
      'Free, except that `channels: separate` books an ordinary job for each song that no finished job has separated. ' +
      "Those jobs are booked, and charged, as the plan's cap makes room for them.",
    answers: { 202: { description: 'The export. Poll it until it completes.', schema: exportSchema } },
    errors: [
      ...SOURCE_ERRORS,
      'insufficient_credits',
      'too_many_jobs',
      'media_allowance_used',
      'idempotency_conflict',
      'storage_quota_exceeded',
    ],
  })
  @Idempotent()
  create(
    @CurrentCaller() caller: Caller,
    @Body({ schema: exportRequestSchema }) body: ExportRequestDto,
    @IdempotencyKey() idempotencyKey: string | undefined,
  ): Promise<ExportDto> {
    return this.creation.create(caller, body, idempotencyKey);
  }

  @Route('GET /v1/exports', {
    id: 'listExports',
    access: 'user',
    summary: 'Your exports',
    answers: { 200: { description: 'Exports, newest first.', schema: exportPageSchema } },
  })
  list(
    @CurrentCaller() caller: Caller,
    @Query({ schema: pageQuerySchema }) query: PageQuery,
  ): Promise<Page<ExportSummaryDto>> {
    return this.exports.list(caller.userId, query);
  }

  @Route('GET /v1/exports/:id', {
    id: 'getExport',
    access: 'user',
    summary: "An export, with each track's result and the link to its ZIP",
    answers: { 200: { description: 'The export.', schema: exportSchema } },
  })
  get(@CurrentCaller() caller: Caller, @Id() id: string): Promise<ExportDto> {
    return this.exports.get(caller.userId, id);
  }

  @Route('POST /v1/exports/:id/cancel', {
    id: 'cancelExport',
    access: 'user',
    summary: 'Stop an export',
    description:
      'Its unfinished jobs are cancelled and refunded. Finished ones stay, and make the next export cheaper.',
    answers: { 200: { description: 'The export.', schema: exportSchema } },
    errors: ['invalid_state'],
  })
  cancel(@CurrentCaller() caller: Caller, @Id() id: string): Promise<ExportDto> {
    return this.exports.cancel(caller.userId, id);
  }

  @Route('DELETE /v1/exports/:id', {
    id: 'deleteExport',
    access: 'user',
    summary: 'Delete an export and its ZIP',
    description: 'An unfinished one is cancelled first. Its sources and finished jobs stay in the library.',
    answers: { 204: { description: 'Deleted.' } },
  })
  delete(@CurrentCaller() caller: Caller, @Id() id: string): Promise<void> {
    return this.exports.delete(caller.userId, id);
  }
}
