import type { FastifyReply } from 'fastify';
import type { StemhouseError } from '#domain';

export const AUDIO_SEPARATOR_PATH = '/compat/audio-separator';

const MAX_REASON_LENGTH = 600;
const KEY_ADVICE = `Give a valid API key as the password in the URL: https://user:KEY@host${AUDIO_SEPARATOR_PATH}.`;

/** FastAPI's shape. The client never shows a body, only the status line, so that carries the cause as well. */
export function audioSeparatorError(error: StemhouseError, reply: FastifyReply): object {
  const detail = error.code === 'unauthorized' ? KEY_ADVICE : error.message;
  reply.raw.statusMessage = detail.replace(/[^\x20-\x7e]/gu, '?').slice(0, MAX_REASON_LENGTH);
  return { detail, code: error.code, request_id: reply.request.id };
}
