const NETWORK_CODES =
  /^(ECONN(REFUSED|RESET|ABORTED)|EPIPE|ETIMEDOUT|EHOSTUNREACH|ENETUNREACH|ENETDOWN|EAI_AGAIN|ENOTFOUND)$/;
/** The AWS SDK's, and S3's name for a request whose body stopped arriving. */
const TRANSIENT_NAMES = /^(TimeoutError|RequestTimeout|CredentialsProviderError)$/;
/** Prisma: unreachable, timed out, closed, no free connection. Postgres: connection trouble, shutting down. */
const DATABASE_CODES = /^(P100[128]|P1017|P2024|P2028|P2037|08\w{3}|57P0[123]|25P03)$/;
/** The `pg` driver gives these no code. */
const DRIVER_MESSAGES =
  /Connection terminated|timeout exceeded when trying to connect|is not queryable|Query read timeout/;
const UNREACHABLE_KINDS = /^(DatabaseNotReachable|ConnectionClosed|SocketTimeout|TooManyConnections)$/;

interface ErrorFields {
  name?: unknown;
  message?: unknown;
  code?: unknown;
  kind?: unknown;
  cause?: unknown;
  meta?: { driverAdapterError?: unknown };
  $metadata?: { httpStatusCode?: number };
}

/** True if Postgres, S3 or SQS could not be reached, so that the same request may well succeed later. */
export function isOutage(error: unknown): boolean {
  if (typeof error !== 'object' || error === null) return false;
  const { name, message, code, kind, cause, meta, $metadata } = error as ErrorFields;
  return (
    NETWORK_CODES.test(String(code)) ||
    DATABASE_CODES.test(String(code)) ||
    UNREACHABLE_KINDS.test(String(kind)) ||
    DRIVER_MESSAGES.test(String(message)) ||
    TRANSIENT_NAMES.test(String(name)) ||
    $metadata?.httpStatusCode === 429 ||
    ($metadata?.httpStatusCode ?? 0) >= 500 ||
    isOutage(cause) ||
    isOutage(meta?.driverAdapterError)
  );
}
