import { Controller, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import type { SeparationOptions } from '#domain';
import { type Caller, CurrentCaller } from '../auth/caller.ts';
import { RequestBodies } from '../http/openapi.ts';
import { IdempotencyKey, Idempotent } from '../http/parameters.ts';
import { parseInput } from '../http/parse-input.ts';
import { Route } from '../http/route.decorator.ts';
import { type JobDto, jobSchema } from '../jobs/job.dto.ts';
import { CREATE_ERRORS } from '../jobs/jobs.controller.ts';
import { FleetService } from '../models/fleet.service.ts';
import { isForm, StreamsForm } from './form-route.ts';
import { FILE_FIELD, parseFormFields, readFields, separateFormSchema, separateJsonSchema } from './separate.dto.ts';
import { SeparateService } from './separate.service.ts';

@ApiTags('Jobs')
@Controller()
export class SeparateController {
  constructor(
    private readonly separate: SeparateService,
    private readonly fleet: FleetService,
  ) {}

  @Route('POST /v1/separate', {
    id: 'separate',
    access: 'user',
    summary: 'Upload a file and start its separation, in one call',
    description:
      'Fields may come in any order; with none, you get 2 stems as WAV. The answer comes once the file has been ' +
      'probed. A request that gives no job costs nothing and leaves nothing behind.',
    answers: { 202: { description: 'The job. Poll `GET /v1/jobs/{id}`.', schema: jobSchema } },
    errors: [
      ...CREATE_ERRORS,
      'transfer_timeout',
      'file_too_large',
      'media_allowance_used',
      'source_unavailable',
      'empty_file',
      'unsupported_media',
      'no_audio_stream',
      'too_long',
      'decode_timeout',
      'probe_failed',
      'too_many_uploads',
    ],
  })
  @RequestBodies({ 'multipart/form-data': separateFormSchema, 'application/json': separateJsonSchema })
  @StreamsForm()
  @Idempotent()
  async start(
    @CurrentCaller() caller: Caller,
    @IdempotencyKey() idempotencyKey: string | undefined,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<JobDto> {
    const call = { caller, reply, idempotencyKey };
    const canPlan = async (options: SeparationOptions): Promise<boolean> =>
      (await this.fleet.current()).canPlan(options);
    if (isForm(reply.request)) {
      return this.separate.startFromForm(call, {
        fileField: FILE_FIELD,
        checkEarly: parseFormFields,
        read: (fields) => readFields(parseFormFields(fields), canPlan),
      });
    }
    const { sourceUrl, ...terms } = await readFields(parseInput(separateJsonSchema, reply.request.body ?? {}), canPlan);
    return this.separate.start(call, { kind: 'url', url: sourceUrl }, terms);
  }
}
