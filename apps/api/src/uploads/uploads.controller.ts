import { Body, Controller, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { type Caller, CurrentCaller } from '../auth/caller.ts';
import { Id } from '../http/parameters.ts';
import { Route } from '../http/route.decorator.ts';
import { type AssetDto, assetSchema } from '../library/asset.dto.ts';
import {
  type CompleteUploadDto,
  completeUploadSchema,
  type InitializeUploadDto,
  initializeUploadSchema,
  type SignPartsDto,
  signPartsSchema,
  type UploadDto,
  uploadSchema,
} from './upload.dto.ts';
import { UploadsService } from './uploads.service.ts';

@ApiTags('Uploads')
@Controller()
export class UploadsController {
  constructor(private readonly uploads: UploadsService) {}

  @Route('POST /v1/uploads/initialize', {
    id: 'initializeUpload',
    access: 'user',
    summary: 'Start an upload',
    description: 'The bytes go straight to storage, in parts that may be sent in any order and at the same time.',
    answers: { 201: { description: 'The upload, with a signed URL for each part.', schema: uploadSchema } },
    errors: ['file_too_large', 'storage_quota_exceeded', 'empty_file', 'too_many_uploads', 'media_allowance_used'],
  })
  initialize(
    @CurrentCaller() caller: Caller,
    @Body({ schema: initializeUploadSchema }) body: InitializeUploadDto,
  ): Promise<UploadDto> {
    return this.uploads.initialize(caller, body);
  }

  @Route('GET /v1/uploads/:id', {
    id: 'resumeUpload',
    access: 'user',
    summary: 'Resume an upload',
    answers: { 200: { description: 'The parts that arrived, and fresh URLs for the rest.', schema: uploadSchema } },
  })
  resume(@CurrentCaller() caller: Caller, @Id() id: string): Promise<UploadDto> {
    return this.uploads.resume(caller.userId, id);
  }

  @Route('POST /v1/uploads/:id/sign', {
    id: 'signUploadParts',
    access: 'user',
    summary: 'Sign parts again',
    answers: { 200: { description: 'The upload, with fresh URLs for those parts.', schema: uploadSchema } },
    errors: ['invalid_state'],
  })
  signParts(
    @CurrentCaller() caller: Caller,
    @Id() id: string,
    @Body({ schema: signPartsSchema }) body: SignPartsDto,
  ): Promise<UploadDto> {
    return this.uploads.signParts(caller.userId, id, body);
  }

  @Route('POST /v1/uploads/:id/complete', {
    id: 'completeUpload',
    access: 'user',
    summary: 'Finish an upload and probe the file',
    description: 'Safe to repeat. A refused file costs nothing and is removed from storage.',
    answers: {
      201: { description: 'The asset is ready for jobs.', schema: assetSchema },
      202: { description: 'The probe is still running. Poll `GET /v1/assets/{id}`.', schema: assetSchema },
    },
    errors: [
      'invalid_state',
      'upload_incomplete',
      'empty_file',
      'unsupported_media',
      'no_audio_stream',
      'too_long',
      'decode_timeout',
      'probe_failed',
    ],
  })
  async complete(
    @CurrentCaller() caller: Caller,
    @Id() id: string,
    @Body({ schema: completeUploadSchema }) body: CompleteUploadDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<AssetDto> {
    const asset = await this.uploads.complete(caller, id, body);
    if (asset.status === 'probing') void reply.status(202);
    return asset;
  }

  @Route('DELETE /v1/uploads/:id', {
    id: 'abortUpload',
    access: 'user',
    summary: 'Abort an upload and discard its parts',
    answers: { 204: { description: 'Aborted.' } },
    errors: ['invalid_state'],
  })
  abort(@CurrentCaller() caller: Caller, @Id() id: string): Promise<void> {
    return this.uploads.abort(caller.userId, id);
  }
}
