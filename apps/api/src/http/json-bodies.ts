import { RouteConfig } from '@nestjs/platform-fastify';
import type { FastifyInstance } from 'fastify';
import { StemhouseError } from '#domain';

declare module 'fastify' {
  interface FastifyRequest {
    /** The bytes as they came, for checking a signature or parsing in a thread. */
    rawBody?: Buffer;
  }
  interface FastifyContextConfig {
    parsesOwnJson?: boolean;
  }
}

/** The largest body that is parsed here lists an upload's 10,000 parts, with three values for each. */
export const MAX_JSON_VALUES = 32_000;

/** An object with many keys is slower still. This is more than fits in a job's metadata. */
export const MAX_OBJECT_KEYS = 3_000;

const TOO_MANY = `The request body has over ${MAX_JSON_VALUES} JSON values, or ${MAX_OBJECT_KEYS} keys in an object.`;

const [QUOTE, BACKSLASH, COMMA, COLON, BRACKET, BRACE, END_BRACE] = Buffer.from('"\\,:[{}');

/** Leaves a JSON body in `rawBody`, unparsed. */
export const ParsesOwnJson = (): MethodDecorator => RouteConfig({ parsesOwnJson: true });

/** Parsing and checking cost by the value and not by the byte, and a megabyte can hold half a million. */
export function hasTooManyValues(json: Uint8Array): boolean {
  if (json.length <= MAX_JSON_VALUES) return false;
  const outerKeys: number[] = [];
  let [values, keys, inString] = [0, 0, false];
  for (let at = 0; at < json.length; at++) {
    const byte = json[at];
    if (byte === QUOTE) inString = !inString;
    else if (inString) at += Number(byte === BACKSLASH);
    else if (byte === COLON) keys++;
    else if (byte === END_BRACE) keys = outerKeys.pop() ?? 0;
    else if (byte === COMMA || byte === BRACKET) values++;
    else if (byte === BRACE) {
      outerKeys.push(keys);
      [values, keys] = [values + 1, 0];
    }
    if (values > MAX_JSON_VALUES || keys > MAX_OBJECT_KEYS) return true;
  }
  return false;
}

export function acceptJsonOnly(fastify: FastifyInstance): void {
  const parseJson = fastify.getDefaultJsonParser('error', 'error');
  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser('application/json', { parseAs: 'buffer' }, (request, body: Buffer, done) => {
    request.rawBody = body;
    if (body.length === 0 || request.routeOptions.config.parsesOwnJson) done(null, undefined);
    else if (!hasTooManyValues(body)) void parseJson(request, body.toString(), done);
    else done(new StemhouseError('request_too_large', TOO_MANY));
  });
  // Many clients label an empty POST with a content type of their own choosing.
  fastify.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body: Buffer, done) => {
    const refusal = new StemhouseError('unsupported_content_type', 'Send JSON, with `Content-Type: application/json`.');
    done(body.length === 0 ? null : refusal, undefined);
  });
}
