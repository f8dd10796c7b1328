import { StemhouseError } from '#domain';

/** A 503 that sheds load. Nothing is wrong, so it is not logged as a fault. */
export class BusyError extends StemhouseError {
  constructor(message: string, retryAfterSeconds: number) {
    super('service_unavailable', message, { retryAfterSeconds });
  }
}
