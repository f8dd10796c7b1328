/** JSON Schema, with functions added so that it can describe the SDK's types too. */
export interface Shape {
  $ref?: string;
  type?: string | string[];
  const?: unknown;
  enum?: unknown[];
  anyOf?: Shape[];
  oneOf?: Shape[];
  default?: unknown;

  properties?: Record<string, Shape>;
  required?: string[];
  additionalProperties?: Shape | boolean;
  propertyNames?: Shape;
  items?: Shape;
  parameters?: Shape;
  returns?: Shape;

  minimum?: number;
  exclusiveMinimum?: number;
  minLength?: number;
  minItems?: number;
  maximum?: number;
  exclusiveMaximum?: number;
  maxLength?: number;
  maxItems?: number;
  multipleOf?: number;
  pattern?: string;
  format?: string;
}

/**
 * What we accept may only grow. What we give must keep its parts, and may not come to be absent or of another type.
 * A named type goes either way, so it is held only to keeping its parts, and is held to more wherever it is used.
 */
export type Role = 'accepts' | 'gives' | 'names';

export type Entry = [role: Role, name: string, shape: Shape];

/** All that a program can depend on. A `$ref` is the name of a `names` entry. */
export type Surface = Entry[];

export function objectOf(fields: (readonly [name: string, shape: Shape, isRequired?: boolean])[]): Shape {
  const required = fields.flatMap(([name, , isRequired]) => (isRequired ? name : []));
  return {
    type: 'object',
    properties: Object.fromEntries(fields.map(([name, shape]) => [name, shape])),
    ...(required.length > 0 && { required }),
  };
}

const PROSE = ['description', 'title', 'examples', '$schema'];

export function fromJsonSchema(schema: unknown): Shape {
  const text = JSON.stringify(schema ?? {}, (key, value: unknown) => {
    if (key === '$ref') return `schema ${String(value).replace(/.*\//, '')}`;
    // A field may itself be called `description`, and its value is then a schema.
    return PROSE.includes(key) && (typeof value === 'string' || Array.isArray(value)) ? undefined : value;
  });
  return JSON.parse(text) as Shape;
}

/** Tried on each flag and setting, since a parser written as code has no schema to read. */
// prettier-ignore
const SAMPLE_TEXTS = [
  '-12', '0', '0.5', '1', '+2', '256', '320k', '3600', '65535', '604800', '4294967296', 'true', 'false', 'word',
  'two words', 'a,b', '5,30', 'a=b', '/a/path', 'a@example.com', 'http://127.0.0.1:1', 'https://example.com',
  'postgres://host/name', 'postgresql://host/name',
];

export function samplesAccepted(accepts: (text: string) => boolean, ownSamples: string[] = []): Shape {
  const samples = [...new Set([...SAMPLE_TEXTS, ...ownSamples])];
  return samples.every(accepts) ? { type: 'string' } : { enum: samples.filter(accepts) };
}
