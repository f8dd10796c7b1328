import { Controller, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import type { ErrorCode } from '#domain';
import { type Caller, CurrentCaller } from '../auth/caller.ts';
import { ParsesOwnJson } from '../http/json-bodies.ts';
import { SendsJsonBytes } from '../http/json-bytes.ts';
import { RequestBodies } from '../http/openapi.ts';
import { Id } from '../http/parameters.ts';
import { Route } from '../http/route.decorator.ts';
import { appendEditsSchema } from './append-edits.dto.ts';
import {
  type EditReceiptDto,
  editReceiptSchema,
  type ExplanationDto,
  type ExplanationQuery,
  explanationQuerySchema,
  explanationSchema,
  kitSchema,
  type PackAudioDto,
  packAudioSchema,
  packLogSchema,
} from './pack-review.dto.ts';
import { PackReviewService } from './pack-review.service.ts';

const NOT_READY: ErrorCode[] = ['invalid_state', 'expired'];

@ApiTags('Sample packs')
@Controller()
export class PackReviewController {
  constructor(private readonly review: PackReviewService) {}

  @Route('GET /v1/sample-packs/:id/kit', {
    id: 'getSamplePackKit',
    access: 'user',
    summary: "A pack's hits and samples as edited, with the review queue and suggestions",
    answers: { 200: { description: 'The kit.', schema: kitSchema } },
    errors: NOT_READY,
  })
  @SendsJsonBytes()
  kit(@CurrentCaller() caller: Caller, @Id() id: string): Promise<Uint8Array> {
    return this.review.kitJson(caller.userId, id);
  }

  @Route('GET /v1/sample-packs/:id/explanation', {
    id: 'explainSamplePackHit',
    access: 'user',
    summary: 'Why a hit is in its cluster',
    answers: { 200: { description: 'The reasons.', schema: explanationSchema } },
    errors: NOT_READY,
  })
  explain(
    @CurrentCaller() caller: Caller,
    @Id() id: string,
    @Query({ schema: explanationQuerySchema }) query: ExplanationQuery,
  ): Promise<ExplanationDto> {
    return this.review.explain(caller.userId, id, query.hit);
  }

  @Route('GET /v1/sample-packs/:id/edits', {
    id: 'getSamplePackLog',
    access: 'user',
    summary: 'The log of edits, and the analysis that it is replayed on',
    answers: { 200: { description: 'The log.', schema: packLogSchema } },
    errors: NOT_READY,
  })
  @SendsJsonBytes()
  log(@CurrentCaller() caller: Caller, @Id() id: string): Promise<Uint8Array> {
    return this.review.logJson(caller.userId, id);
  }

  @Route('POST /v1/sample-packs/:id/edits', {
    id: 'editSamplePack',
    access: 'user',
    summary: 'Edit a pack, undo or redo',
    description:
      'All of the edits are made, or none. Repeating a request has no second effect. If anything else has changed ' +
      'the pack since `base_revision`, the answer is `edit_conflict`.',
    answers: { 200: { description: 'The revision after the last of these edits.', schema: editReceiptSchema } },
    errors: [...NOT_READY, 'edit_conflict'],
  })
  @RequestBodies({ 'application/json': appendEditsSchema })
  @ParsesOwnJson()
  append(@CurrentCaller() caller: Caller, @Id() id: string, @Req() request: FastifyRequest): Promise<EditReceiptDto> {
    return this.review.append(caller.userId, id, request.rawBody);
  }

  @Route('GET /v1/sample-packs/:id/audio', {
    id: 'getSamplePackAudio',
    access: 'user',
    summary: "The drums, the song and the waveform that the hits' times refer to",
    answers: { 200: { description: 'The links.', schema: packAudioSchema } },
    errors: NOT_READY,
  })
  audio(@CurrentCaller() caller: Caller, @Id() id: string): Promise<PackAudioDto> {
    return this.review.audio(caller.userId, id);
  }
}
