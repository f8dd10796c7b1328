import { Controller, Param, Query, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { create as contentDisposition } from 'content-disposition';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { CONTENT_TYPES, notFound } from '#domain';
import manifest from '#package.json' with { type: 'json' };
import { ObjectStorage } from '#platform';
import { type Caller, CurrentCaller } from '../../auth/caller.ts';
import { requestEndSignal } from '../../http/request-end.ts';
import { optionsOf } from '../../jobs/job.dto.ts';
import { FleetService } from '../../models/fleet.service.ts';
import { StreamsForm } from '../../separate/form-route.ts';
import { CompatRoute } from '../compat-route.decorator.ts';
import { RelaySlots } from '../relay-slots.service.ts';
import { AUDIO_SEPARATOR_PATH } from './audio-separator-errors.ts';
import { modelsJson, modelsTable, presetsJson } from './model-listing.ts';
import { filesOf, presentTask } from './task.dto.ts';
import { TasksService } from './tasks.service.ts';

const modelsQuerySchema = z.object({ filter_sort_by: z.string().toLowerCase().optional() });

/** python-audio-separator's remote API. */
@ApiExcludeController()
@Controller(AUDIO_SEPARATOR_PATH)
export class AudioSeparatorController {
  constructor(
    private readonly tasks: TasksService,
    private readonly fleet: FleetService,
    private readonly storage: ObjectStorage,
    private readonly slots: RelaySlots,
  ) {}

  @CompatRoute('POST /separate', 'user')
  @StreamsForm()
  async submit(@CurrentCaller() caller: Caller, @Res({ passthrough: true }) reply: FastifyReply): Promise<object> {
    const task = await this.tasks.submit({ caller, reply });
    return { ...presentTask(task), status: 'submitted', message: 'Accepted. Poll /status/{task_id}.' };
  }

  @CompatRoute('GET /status/:taskId', 'user')
  async status(@CurrentCaller() { userId }: Caller, @Param('taskId') id: string): Promise<object> {
    const task = await this.tasks.find(userId, id);
    return task ? presentTask(task) : { task_id: id, status: 'not_found', progress: 0, error: 'No such task.' };
  }

  /** By a file's hash or its name. A wildcard, because a name can be longer than the router lets a parameter be. */
  @CompatRoute('GET /download/:taskId/*', 'user')
  async download(
    @CurrentCaller() caller: Caller,
    @Param('taskId') id: string,
    @Param('*') wanted: string,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const task = await this.tasks.find(caller.userId, id);
    const file = task && filesOf(task).find(({ hash, name }) => wanted === hash || wanted === name);
    if (!file) throw notFound('file');
    const { socket } = reply.request.raw;
    this.slots.hold(caller, {
      signal: requestEndSignal(reply),
      get sizeBytes() {
        return socket.bytesWritten;
      },
      interrupt: () => socket.destroy(),
    });
    // Not a redirect, which scripts written for the original server do not follow.
    const bytes = await this.storage.read(file.track.objectKey);
    await reply
      .type(CONTENT_TYPES[optionsOf(file.job).format])
      .headers({ 'content-length': file.track.sizeBytes, 'content-disposition': contentDisposition(file.name) })
      .send(bytes);
  }

  @CompatRoute('GET /models', 'public')
  async models(@Query({ schema: modelsQuerySchema }) query: z.infer<typeof modelsQuerySchema>): Promise<string> {
    return modelsTable(await this.fleet.current(), query.filter_sort_by);
  }

  @CompatRoute('GET /models-json', 'public')
  async modelsAsJson(): Promise<object> {
    return modelsJson(await this.fleet.current());
  }

  @CompatRoute('GET /presets', 'public')
  async presets(): Promise<object> {
    return presetsJson(await this.fleet.current());
  }

  @CompatRoute('GET /health', 'public')
  health(): object {
    return { status: 'healthy', service: 'stemhouse', version: manifest.version };
  }
}
