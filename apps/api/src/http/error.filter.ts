import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { StemhouseError } from '#domain';
import { accountSuspended, isDeletedOwnerError, isOutage, isSuspendedOwnerError } from '#platform';
import { BusyError } from './busy-error.ts';
import type { ErrorBody } from './route.decorator.ts';

const OUTAGE_RETRY_SECONDS = 5;

@Catch()
export class ErrorFilter implements ExceptionFilter {
  catch(exception: unknown, host: ArgumentsHost): void {
    sendError(exception, host.switchToHttp().getResponse<FastifyReply>());
  }
}

export function sendError(exception: unknown, reply: FastifyReply): void {
  const { code, message, suggestions } = prepareError(exception, reply);
  const body: ErrorBody = { error: { code, message, request_id: reply.request.id, suggestions } };
  void reply.send(body);
}

/** Logs the fault if it is ours and sets status and headers. The body is left to the caller. */
export function prepareError(exception: unknown, reply: FastifyReply): StemhouseError {
  const error = toStemhouseError(exception);
  if (error.httpStatus >= 500 && !(error instanceof BusyError)) reply.log.error({ err: exception }, 'A request failed');
  if (error.retryAfterSeconds !== undefined) void reply.header('retry-after', error.retryAfterSeconds);
  if (error.httpStatus === 401) void reply.header('www-authenticate', 'Bearer');
  void reply.status(error.httpStatus).type('application/json');
  return error;
}

function toStemhouseError(exception: unknown): StemhouseError {
  if (exception instanceof StemhouseError) return exception;
  // The AWS SDK and Node wrap the reason for an abort, such as the end of the request.
  if (exception instanceof Error && exception.name === 'AbortError' && exception.cause instanceof StemhouseError) {
    return exception.cause;
  }
  if (isDeletedOwnerError(exception)) return new StemhouseError('unauthorized', 'This account has been deleted.');
  if (isSuspendedOwnerError(exception)) return accountSuspended();
  if (isOutage(exception)) {
    return new StemhouseError('service_unavailable', 'The service is briefly unavailable. Try again.', {
      retryAfterSeconds: OUTAGE_RETRY_SECONDS,
    });
  }
  const status = frameworkStatus(exception);
  if (status === 404) return new StemhouseError('not_found', 'No such route. The reference is at /docs.');
  if (status === 413) return new StemhouseError('request_too_large', 'The request body is too large.');
  if (status === 415) {
    return new StemhouseError('unsupported_content_type', 'Send JSON, with `Content-Type: application/json`.');
  }
  if (status >= 400 && status < 500 && exception instanceof Error) {
    return new StemhouseError('invalid_request', exception.message);
  }
  return new StemhouseError('internal_error', 'Something went wrong on our side.');
}

/** Only Nest and Fastify speak for this request: an SDK error's status belongs to another server's answer. */
function frameworkStatus(exception: unknown): number {
  if (exception instanceof HttpException) return exception.getStatus();
  const { code, statusCode } = Object(exception) as { code?: unknown; statusCode?: unknown };
  return typeof code === 'string' && code.startsWith('FST_') && typeof statusCode === 'number' ? statusCode : 500;
}
