import { Body, Controller, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { ErrorCode } from '#domain';
import { type Caller, CurrentCaller } from '../auth/caller.ts';
import type { Page } from '../http/pagination.ts';
import { Id, IdempotencyKey, Idempotent } from '../http/parameters.ts';
import { Route } from '../http/route.decorator.ts';
import { PackCreationService } from './pack-creation.service.ts';
import {
  type AnalyzePackDto,
  analyzePackSchema,
  type CreatePackDto,
  createPackSchema,
  type PackDto,
  packPageSchema,
  packSchema,
  type PacksQuery,
  packsQuerySchema,
  type PackSummaryDto,
} from './sample-pack.dto.ts';
import { SamplePacksService } from './sample-packs.service.ts';

const SOURCE_ERRORS: ErrorCode[] = [
  'storage_quota_exceeded',
  'not_found',
  'invalid_state',
  'expired',
  'too_long',
  'too_many_jobs',
  'media_allowance_used',
];

@ApiTags('Sample packs')
@Controller()
export class SamplePacksController {
  constructor(
    private readonly packs: SamplePacksService,
    private readonly creation: PackCreationService,
  ) {}

  @Route('POST /v1/sample-packs', {
    id: 'createSamplePack',
    access: 'user',
    summary: 'Cut drums into a playable kit',
    description: 'Free, except that separating first is an ordinary job, charged and refunded as any other.',
    answers: { 202: { description: 'The pack. Poll it until it completes.', schema: packSchema } },
    errors: [
      ...SOURCE_ERRORS,
      'stem_unavailable',
      'unsupported_option',
      'insufficient_credits',
      'idempotency_conflict',
    ],
  })
  @Idempotent()
  create(
    @CurrentCaller() caller: Caller,
    @Body({ schema: createPackSchema }) body: CreatePackDto,
    @IdempotencyKey() idempotencyKey: string | undefined,
  ): Promise<PackDto> {
    return this.creation.create(caller, body, idempotencyKey);
  }

  @Route('GET /v1/sample-packs', {
    id: 'listSamplePacks',
    access: 'user',
    summary: 'Your sample packs',
    answers: { 200: { description: 'Packs, newest first.', schema: packPageSchema } },
  })
  list(
    @CurrentCaller() caller: Caller,
    @Query({ schema: packsQuerySchema }) query: PacksQuery,
  ): Promise<Page<PackSummaryDto>> {
    return this.packs.list(caller.userId, query);
  }

  @Route('GET /v1/sample-packs/:id', {
    id: 'getSamplePack',
    access: 'user',
    summary: 'A sample pack and its progress',
    answers: { 200: { description: 'The pack.', schema: packSchema } },
  })
  get(@CurrentCaller() caller: Caller, @Id() id: string): Promise<PackDto> {
    return this.packs.get(caller.userId, id);
  }

  @Route('POST /v1/sample-packs/:id/analyze', {
    id: 'analyzeSamplePack',
    access: 'user',
    summary: 'Analyse the same drums with other settings',
    description:
      'Free, and never separates again. Locked clusters are kept exactly, and other edits follow their hits. ' +
      'Settings that the pack already has change nothing, unless it failed or was cancelled.',
    answers: { 202: { description: 'The pack. Poll it until it completes.', schema: packSchema } },
    errors: SOURCE_ERRORS,
  })
  analyze(
    @CurrentCaller() caller: Caller,
    @Id() id: string,
    @Body({ schema: analyzePackSchema }) body: AnalyzePackDto,
  ): Promise<PackDto> {
    return this.creation.analyze(caller, id, body.settings);
  }

  @Route('POST /v1/sample-packs/:id/cancel', {
    id: 'cancelSamplePack',
    access: 'user',
    summary: "Stop a pack's work",
    description:
      'Its separation is cancelled and refunded if it is unfinished. A pack that was being analysed again goes back ' +
      'to its last analysis.',
    answers: { 200: { description: 'The pack.', schema: packSchema } },
    errors: ['invalid_state'],
  })
  cancel(@CurrentCaller() caller: Caller, @Id() id: string): Promise<PackDto> {
    return this.packs.cancel(caller.userId, id);
  }

  @Route('DELETE /v1/sample-packs/:id', {
    id: 'deleteSamplePack',
    access: 'user',
    summary: 'Delete a pack with its edits and exports',
    description: 'The file and any completed job stay in the library.',
    answers: { 204: { description: 'Deleted.' } },
  })
  delete(@CurrentCaller() caller: Caller, @Id() id: string): Promise<void> {
    return this.packs.delete(caller.userId, id);
  }
}
