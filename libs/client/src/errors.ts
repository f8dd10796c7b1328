import type { Job, Schemas } from './types.ts';

/** An answer that was not a success, from the API or from storage. */
export class ApiError extends Error {
  override readonly name = 'ApiError';
  readonly status: number;
  /** The API's own code, or `http_error` when something else answered, such as a proxy. */
  readonly code: string;
  readonly requestId: string | undefined;
  readonly retryAfterSeconds: number | undefined;
  /** For a refused description: the nearest things that can be done. */
  readonly suggestions: Schemas['Suggestion'][] | undefined;

  constructor(response: Response, body?: unknown) {
    const { error } = Object(body) as Partial<Schemas['ErrorBody']>;
    super(error?.message ?? `The server answered with status ${response.status}.`);
    this.status = response.status;
    this.code = error?.code ?? 'http_error';
    this.requestId = error?.request_id;
    this.suggestions = error?.suggestions;
    this.retryAfterSeconds = Number(response.headers.get('retry-after')) || undefined;
  }
}

/** The request did not get an answer. It may or may not have arrived. */
export class NetworkError extends Error {
  override readonly name = 'NetworkError';
  readonly code = 'network_error';
}

/** Work that the service accepted and then could not do: a rejected file, or a job that failed or was cancelled. */
export class ProcessingError extends Error {
  override readonly name = 'ProcessingError';
  readonly code: string;
  readonly job: Job | undefined;

  constructor(code: string, message: string, job?: Job) {
    super(message);
    this.code = code;
    this.job = job;
  }
}

/** A webhook request that cannot be trusted. Answer it with 400 and do nothing else. */
export class WebhookError extends Error {
  override readonly name = 'WebhookError';
  readonly code: 'signature_missing' | 'signature_mismatch' | 'signature_expired';

  constructor(code: WebhookError['code'], message: string) {
    super(message);
    this.code = code;
  }
}
