import type { INestApplication } from '@nestjs/common';
import { ApiOperation, DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { z } from 'zod';
import manifest from '#package.json' with { type: 'json' };

interface Converted {
  schema: object;
  components: Record<string, unknown>;
}

export function createOpenApiDocument(app: INestApplication): OpenAPIObject {
  const outline = new DocumentBuilder()
    .setOpenAPIVersion('3.1.0')
    .setTitle('Stemhouse API')
    .setVersion(manifest.version)
    .setDescription('Upload a song or video, start a job, and download its stems.')
    .setLicense('MIT', 'https://opensource.org/license/mit')
    .addBearerAuth({
      type: 'http',
      scheme: 'bearer',
      bearerFormat: undefined,
      description: 'An API key or a session token.',
    })
    .build();
  // Most answers of most routes are the same few schemas.
  const converted = { input: new Map<unknown, Converted>(), output: new Map<unknown, Converted>() };
  return SwaggerModule.createDocument(app, outline, {
    standardSchemaConverter(schema, { schemaType }) {
      const result = converted[schemaType].get(schema) ?? toOpenApiSchema(schema as z.ZodType, schemaType);
      converted[schemaType].set(schema, result);
      return structuredClone(result);
    },
  });
}

function toOpenApiSchema(source: z.ZodType, io: 'input' | 'output'): Converted {
  const { $defs: components = {}, ...schema } = z.toJSONSchema(source, {
    io,
    override({ jsonSchema }) {
      // These say nothing that `format` and `integer` do not, and they bury what matters.
      if (jsonSchema.format === 'uuid' || jsonSchema.format === 'date-time') delete jsonSchema.pattern;
      if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
      // Later releases add fields to answers, and generated clients must not refuse them.
      if (io === 'output' && jsonSchema.additionalProperties === false) delete jsonSchema.additionalProperties;
    },
  });
  delete schema.$schema;
  return { schema, components };
}

/** Documents a body that the handler reads itself, by content type. Their schemas must not be named ones. */
export function RequestBodies(schemas: Record<string, z.ZodType>): MethodDecorator {
  const content = Object.entries(schemas).map(
    ([type, schema]) => [type, { schema: toOpenApiSchema(schema, 'input').schema }] as const,
  );
  return ApiOperation({ requestBody: { required: true, content: Object.fromEntries(content) } });
}

export function serveOpenApi(app: INestApplication): void {
  // Made now, so that no request has to wait while it is.
  SwaggerModule.setup('docs', app, createOpenApiDocument(app), {
    jsonDocumentUrl: 'openapi.json',
    raw: ['json'],
    customSiteTitle: 'Stemhouse API',
    // The default sends the document's address to a public validator.
    swaggerOptions: { validatorUrl: null },
  });
}
