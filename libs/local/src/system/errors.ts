/** A failure that the person running the stack can put right. Its message is the whole report: no stack is shown. */
export class LocalStackError extends Error {
  override readonly name = 'LocalStackError';
}

/** The `code` of a system error, such as ENOENT. */
export function errorCode(error: unknown): unknown {
  return typeof error === 'object' && error !== null && 'code' in error ? error.code : undefined;
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
