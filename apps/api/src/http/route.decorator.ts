import { applyDecorators, HttpCode, RequestMapping, RequestMethod, SetMetadata } from '@nestjs/common';
import { ApiBearerAuth, ApiExtension, ApiOperation, ApiResponse } from '@nestjs/swagger';
import { z } from 'zod';
import { type ErrorCode, ERRORS } from '#domain';

/** Who may call a route. `user` takes a session or an API key. */
export type Access = 'public' | 'user' | 'admin';

export const ACCESS_METADATA = Symbol('Access');

interface Answer {
  description: string;
  schema?: z.ZodType;
  /** For a body that is not JSON. */
  contentType?: string;
}

interface RouteOptions {
  /** The OpenAPI operation id. */
  id: string;
  access: Access;
  summary: string;
  description?: string;
  /** By status. The lowest is the one sent, unless the handler sets another. */
  answers: Record<number, Answer>;
  /** Those that follow from the access rule, the path and the method are added. */
  errors?: ErrorCode[];
}

type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

export const suggestionSchema = z
  .object({
    label: z.string().describe('For a button, such as `Remove the drums`.'),
    description: z.string().optional().describe('Send it as the description.'),
    stems: z.literal([4, 6]).optional().describe('Or send this as `config.stems`, with no description.'),
  })
  .meta({ id: 'Suggestion' });

export const errorBodySchema = z
  .object({
    error: z.object({
      code: z.string().describe('Stable, for programs.'),
      message: z.string().describe('The cause, for people.'),
      request_id: z.string().describe('Quote it when you ask for help.'),
      suggestions: z
        .array(suggestionSchema)
        .optional()
        .describe('For a refused description: the nearest things that can be done.'),
    }),
  })
  .meta({ id: 'ErrorBody' });

export type ErrorBody = z.infer<typeof errorBodySchema>;

/** Declares a route, its access rule and its OpenAPI description in one place, so that none can lack the others. */
export function Route(line: `${Method} /${string}`, options: RouteOptions): MethodDecorator {
  const [method, path] = line.split(' ') as [Method, string];
  const { id, access, summary, description, answers } = options;
  return applyDecorators(
    RequestMapping({ method: RequestMethod[method], path }),
    HttpCode(Math.min(...Object.keys(answers).map(Number))),
    SetMetadata(ACCESS_METADATA, access),
    ApiOperation({ operationId: id, summary, description }),
    ApiExtension('x-access', access),
    ...(access === 'public' ? [] : [ApiBearerAuth()]),
    ...Object.entries(answers).map(([status, answer]) => describeAnswer(Number(status), answer)),
    ...describeErrors([...impliedErrors(method, path, access), ...(options.errors ?? [])]),
  );
}

function impliedErrors(method: Method, path: string, access: Access): ErrorCode[] {
  const codes: ErrorCode[] = ['invalid_request', 'rate_limited', 'internal_error', 'service_unavailable'];
  if (access !== 'public') codes.push('unauthorized', 'account_suspended');
  if (access === 'admin') codes.push('forbidden');
  if (path.includes(':')) codes.push('not_found');
  if (method !== 'GET' && method !== 'DELETE') codes.push('request_too_large', 'unsupported_content_type');
  return codes;
}

function describeAnswer(status: number, { description, schema, contentType }: Answer): MethodDecorator {
  return contentType
    ? ApiResponse({ status, description, content: { [contentType]: { schema: { type: 'string' } } } })
    : ApiResponse({ status, description, standardSchema: schema });
}

function describeErrors(given: ErrorCode[]): MethodDecorator[] {
  // Whatever spends credits is subject to an API key's cap, and to the limit on refunded work.
  const codes: ErrorCode[] = given.includes('insufficient_credits')
    ? [...given, 'spending_cap_reached', 'refund_allowance_used']
    : given;
  return [...Map.groupBy(new Set(codes), (code) => ERRORS[code][0])].map(([status, group]) =>
    describeAnswer(status, {
      description: group.map((code) => `\`${code}\`: ${ERRORS[code][1]}`).join('\n\n'),
      schema: errorBodySchema,
    }),
  );
}
