import { StemhouseError } from '#domain';
import { describeError, isOutage, type Lease, storableText, type TaskFailure } from '#platform';

interface ClassifiedFailure extends TaskFailure {
  retryable: boolean;
  /** False when the cause is the user's file or options. */
  isOurs: boolean;
}

const MAX_DETAIL_LENGTH = 2_000;

export function toTaskFailure(error: unknown, { kind, failures }: Lease): ClassifiedFailure {
  const { code, message, httpStatus } = toUserError(error);
  // A frozen or starved ffmpeg times out too. Only a second upload check that does so blames the file.
  const isOurs = httpStatus >= 500 || (code === 'decode_timeout' && (kind !== 'probe' || failures === 0));
  return {
    code,
    message: storableText(message),
    detail: storableText(describeError(error).slice(0, MAX_DETAIL_LENGTH)),
    isOurs,
    // The model gives the same output for the same input, however often it is asked.
    retryable: isOurs && code !== 'invalid_model_output',
  };
}

function toUserError(error: unknown): StemhouseError {
  if (error instanceof StemhouseError) return error;
  return isOutage(error)
    ? new StemhouseError('service_unavailable', 'Storage or the database could not be reached.')
    : new StemhouseError('internal_error', 'Something went wrong on our side.');
}
