import { type Entry, fromJsonSchema, objectOf, type Shape, type Surface } from './shape.ts';

type Content = Record<string, { schema?: unknown }>;

interface Operation {
  parameters?: { name: string; in: string; required?: boolean; schema?: unknown }[];
  requestBody?: { required?: boolean; content: Content };
  responses: Record<string, { content?: Content }>;
  'x-access'?: string;
}

export interface ApiDescription {
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, unknown> };
}

const CALLERS: Partial<Record<string, string[]>> = { public: ['anyone', 'user', 'admin'], user: ['user', 'admin'] };

const bodiesOf = (content: Content = {}): Shape =>
  objectOf(Object.entries(content).map(([type, { schema }]) => [type, fromJsonSchema(schema)]));

function requestOf({ parameters = [], requestBody, 'x-access': access = 'user' }: Operation): Shape {
  return objectOf([
    ['caller', { enum: CALLERS[access] ?? [access] }],
    ...parameters
      .filter((parameter) => parameter.in !== 'path')
      .map(({ name, schema, required, ...rest }) => [`${rest.in} ${name}`, fromJsonSchema(schema), required] as const),
    ...(requestBody ? [['body', bodiesOf(requestBody.content), demandsBody(requestBody.content)] as const] : []),
  ]);
}

/** The API reads a missing body as `{}`. */
const demandsBody = (content: Content): boolean =>
  Object.values(content).some(({ schema }) => {
    const { $ref, required = [] } = fromJsonSchema(schema);
    return $ref !== undefined || required.length > 0;
  });

export function describeRoutes({ paths, components }: ApiDescription): Surface {
  const routes = Object.entries(paths).flatMap(([path, operations]) =>
    Object.entries(operations).flatMap(([method, operation]): Surface => {
      const route = `${method.toUpperCase()} ${path}`;
      const answers = Object.entries(operation.responses)
        .filter(([status]) => Number(status) < 400)
        .map(([status, { content }]): Entry => ['gives', `${route} answer ${status}`, bodiesOf(content)]);
      return [['accepts', route, requestOf(operation)], ...answers];
    }),
  );
  const schemas = Object.entries(components.schemas).map(([name, schema]): Entry => [
    'names',
    `schema ${name}`,
    fromJsonSchema(schema),
  ]);
  return [...routes, ['gives', 'any refusal', { $ref: 'schema ErrorBody' }], ...schemas];
}

export function describeErrors(errors: Record<string, readonly [status: number, ...unknown[]]>): Surface {
  return Object.entries(errors).map(([code, [status]]) => ['gives', `error ${code}`, { const: status }]);
}
