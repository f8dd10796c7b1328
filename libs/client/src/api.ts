import createClient, { type Client } from 'openapi-fetch';
import { ApiError, NetworkError } from './errors.ts';
import type { paths } from './types.ts';

/** Every route of the service, typed from its OpenAPI document. */
export type Api = Client<paths>;

export interface ApiOptions {
  baseUrl: string;
  /** An API key, or a function that supplies the current session token. Public routes need neither. */
  token?: string | (() => Promise<string | undefined>) | undefined;
}

/** Names the cause of a failed `fetch` or of a body that broke off, and lets a deliberate abort through unchanged. */
export function toNetworkError(error: unknown, url: string): unknown {
  // By name, because test runners and frames each have a TypeError class of their own.
  const { name, message, cause } = Object(error) as Error & { cause?: Partial<Error> };
  if (name !== 'TypeError') return error;
  const reason = cause?.message ? cause.message : message;
  // Only the origin: the rest of a storage link is a secret.
  return new NetworkError(`Could not reach ${new URL(url).origin}: ${reason}`, { cause: error });
}

export function send(request: Request): Promise<Response> {
  return fetch(request).catch((error: unknown) => {
    throw toNetworkError(error, request.url);
  });
}

export function createApi({ baseUrl, token }: ApiOptions): Api {
  if (typeof baseUrl !== 'string')
    throw new TypeError('baseUrl is missing: give the address of your Stemhouse service.');
  return createClient<paths>({
    baseUrl,
    async fetch(request) {
      const bearer = typeof token === 'function' ? await token() : token;
      if (bearer) request.headers.set('authorization', `Bearer ${bearer}`);
      return send(request);
    },
  });
}

/** The body of a successful call; anything else throws an `ApiError`. */
export async function unwrap<Data>(call: Promise<{ data?: Data; error?: unknown; response: Response }>): Promise<Data> {
  const { data, error, response } = await call;
  if (!response.ok) throw new ApiError(response, error);
  return data as Data;
}
