import { type DestinationStream, type Logger, pino } from 'pino';

export type { Logger };

const SECRETS: [pattern: RegExp, replacement: string][] = [
  [/https?:\/\/[^\s"\\]*X-Amz-Signature=[^\s"\\]*/gi, '[signed URL]'],
  [/(X-Amz-(?:Signature|Credential|Security-Token)|Signature)=[^\s"\\&]+/gi, '$1=[redacted]'],
  [/\b((?:sk|rk)_(?:live|test)|whsec)_[\w-]+/g, '$1_[redacted]'],
  [/\beyJ[\w-]+\.[\w-]+\.[\w-]+/g, '[token]'],
  [/(:\/\/[^\s"\\/:@]*:)[^\s"\\/@]+@/g, '$1[redacted]@'],
];

/** Libraries quote URLs and keys in their error messages, so text is cleaned by shape and not by field name. */
export function redactSecrets(text: string): string {
  return SECRETS.reduce((cleaned, [pattern, replacement]) => cleaned.replace(pattern, replacement), text);
}

/** An error and its causes in one line, for operators. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return redactSecrets(String(error));
  const code = 'code' in error && typeof error.code === 'string' ? error.code : error.name;
  const description = redactSecrets(`${code}: ${error.message.trim()}`);
  return error.cause ? `${description} (${describeError(error.cause)})` : description;
}

// Pino's own serialiser copies every property, and SDK errors carry whole requests with their headers.
function serializeError(error: unknown): object {
  return { message: describeError(error), stack: error instanceof Error ? error.stack : undefined };
}

export function createLogger(service: string, level: string, destination?: DestinationStream): Logger {
  return pino(
    {
      level,
      base: { service, pid: process.pid },
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: { err: serializeError },
      hooks: { streamWrite: redactSecrets },
    },
    // Lines that come while one is being written go out together, which saves a system call for each request.
    destination ?? pino.destination({ sync: false }),
  );
}
