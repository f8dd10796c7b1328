// The apps are read from the build: the API's source uses decorators, which Node cannot strip.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { INestApplication } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { Command } from 'commander';
import type { z } from 'zod';
import * as domain from '#domain';
import { createLogger, loadConfig } from '#platform';
import { loadSettingSchemas, type SettingSchemas } from '../../../infra/checks/settings.ts';
import { PROJECT_ROOT, ProjectFiles } from '../../../infra/project-files.ts';
import { describeCommands } from './commands.ts';
import { type ApiDescription, describeErrors, describeRoutes } from './routes.ts';
import { describeSdk } from './sdk.ts';
import { describeInput, describeSettings } from './settings.ts';
import type { Entry, Surface } from './shape.ts';

/** What a surface is read from. */
export interface Product {
  api: ApiDescription;
  errors: Parameters<typeof describeErrors>[0];
  program: Command;
  settings: SettingSchemas;
  /** What is checked out of sight of the routes' description and the flags' parsers. */
  inputs: Record<string, z.ZodType>;
  sdk: Surface;
}

const NOWHERE = 'http://127.0.0.1:1';

async function built<Value>(path: string, name: string): Promise<Value> {
  const module = (await import(join(PROJECT_ROOT, 'dist/apps', path))) as Record<string, unknown>;
  return module[name] as Value;
}

/** Has the compatible APIs too, which the published document leaves out. Nothing connects. */
async function describeApi(schema: z.ZodObject): Promise<ApiDescription> {
  const config = loadConfig(schema, {
    ...Object.fromEntries(
      Object.keys(schema.shape).flatMap((name) => (/^SQS_\w+_URL$/.test(name) ? [[name, NOWHERE]] : [])),
    ),
    STEMHOUSE_ENV: 'development',
    PUBLIC_URL: NOWHERE,
    DATABASE_URL: 'postgres://127.0.0.1:1',
    S3_ENDPOINT: NOWHERE,
    SQS_ENDPOINT: NOWHERE,
    S3_BUCKET: 'unused',
    AWS_REGION: 'unused',
    AWS_ACCESS_KEY_ID: 'unused',
    AWS_SECRET_ACCESS_KEY: 'unused',
  });
  const createApi = await built<(...given: unknown[]) => Promise<INestApplication>>(
    'api/src/create-api.js',
    'createApi',
  );
  const app = await createApi(config, createLogger('release', 'error'));
  for (const { controllers } of app.get(ModulesContainer).values()) {
    for (const { metatype } of controllers.values()) {
      if (metatype) Reflect.deleteMetadata('swagger/apiExcludeController', metatype);
    }
  }
  return (await built<(app: INestApplication) => ApiDescription>('api/src/http/openapi.js', 'createOpenApiDocument'))(
    app,
  );
}

/** Loads the real entry point, and takes its program at the moment when it would run. */
async function loadProgram(): Promise<Command> {
  const { promise, resolve } = Promise.withResolvers<Command>();
  const original = Object.getOwnPropertyDescriptors(Command.prototype);
  Command.prototype.parseAsync = function (this: Command) {
    resolve(this);
    return promise;
  };
  // It would let go of this process's channel to its parent.
  const { channel } = process;
  Reflect.set(process, 'channel', undefined);
  await import(join(PROJECT_ROOT, 'dist/apps/cli/src/main.js'));
  Reflect.set(process, 'channel', channel);
  Object.defineProperties(Command.prototype, original);
  return promise;
}

export async function loadProduct(): Promise<Product> {
  const settings = await loadSettingSchemas();
  return {
    api: await describeApi(settings.api),
    errors: domain.ERRORS,
    program: await loadProgram(),
    settings,
    inputs: {
      'separation options': domain.separationOptionsSchema,
      'export options': domain.exportOptionsSchema,
      'drum settings': domain.drumSettingsSchema,
      'drum edit': domain.drumEditSchema,
      'drum export options': domain.drumExportOptionsSchema,
      'model manifest': domain.modelManifestSchema,
      'audio-separator form': await built('api/src/compat/audio-separator/separation-form.js', 'separationFormSchema'),
    },
    sdk: describeSdk(new ProjectFiles()),
  };
}

export function surfaceOf({ api, errors, program, settings, inputs, sdk }: Product): Surface {
  return [
    ...describeRoutes(api),
    ...describeErrors(errors),
    ...describeCommands(program),
    ...Object.entries(settings).flatMap(([name, schema]) => describeSettings(name, schema)),
    ...Object.entries(inputs).map(([name, schema]): Entry => ['accepts', name, describeInput(schema)]),
    ...sdk,
  ];
}

export const formatSurface = (surface: Surface): string =>
  surface.map((entry) => `${JSON.stringify(entry)}\n`).join('');

export function readSurface(path: string): Surface {
  const lines = readFileSync(path, 'utf8').trimEnd().split('\n');
  return lines.map((line) => JSON.parse(line) as Entry);
}
