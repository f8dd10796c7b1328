import { type ArgumentsHost, Catch, type ExceptionFilter } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { ErrorFilter, prepareError } from '../http/error.filter.ts';
import { AUDIO_SEPARATOR_PATH, audioSeparatorError } from './audio-separator/audio-separator-errors.ts';
import { STEMSPLIT_PATH, StemSplitErrors } from './stemsplit/stemsplit-errors.ts';

/**
 * Answers each protocol's paths in its own error shape. It goes by the path and not the controller, because an
 * unknown route or a body that does not parse never reaches one.
 */
@Catch()
export class CompatErrorFilter implements ExceptionFilter {
  private readonly usual = new ErrorFilter();

  constructor(private readonly stemSplit: StemSplitErrors) {}

  async catch(exception: unknown, host: ArgumentsHost): Promise<void> {
    const reply = host.switchToHttp().getResponse<FastifyReply>();
    const { url } = reply.request;
    if (url.startsWith(`${AUDIO_SEPARATOR_PATH}/`)) {
      void reply.send(audioSeparatorError(prepareError(exception, reply), reply));
    } else if (url.startsWith(`${STEMSPLIT_PATH}/`)) {
      void reply.send(await this.stemSplit.translate(prepareError(exception, reply), reply));
    } else {
      this.usual.catch(exception, host);
    }
  }
}
