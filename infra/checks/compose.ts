// The programs as Compose would start them: each `env_file` in turn, then `environment` over those.
import { parse } from 'yaml';
import { z } from 'zod';
import type { ProjectFiles } from '../project-files.ts';
import type { Container } from './containers.ts';
import type { Image } from './dockerfile.ts';
import { apiSecretNames, type SettingSchemas } from './settings.ts';

const COMPOSE_FILE = 'docker/compose.yaml';
const VARIABLE = /\$\{(\w+)[^}]*\}/g;
const MADE_SECRET = '<secret>';
/** In .env for Compose itself. The programs are handed them and pass them over. */
const COMPOSE_VARIABLES = ['DOMAIN', 'STORAGE_DOMAIN', 'DATABASE_PASSWORD', 'STORAGE_SECRET', 'RESEARCH_WEIGHTS'];

type Settings = Record<string, string>;

const serviceSchema = z.object({
  build: z.object({ target: z.string() }).optional(),
  command: z.array(z.string()).optional(),
  env_file: z.array(z.string()).default([]),
  environment: z.record(z.string(), z.string()).default({}),
  expose: z.array(z.int()).default([]),
});

const readEnvFile = (files: ProjectFiles, name: string): [string, string][] =>
  [...files.read(`docker/${name}`).matchAll(/^(\w+)=(.*)$/gm)].map(([, key = '', value = '']) => [key, value]);

/** One that is left empty there is a secret for the operator to make. */
const exampleSettings = (files: ProjectFiles): Settings =>
  Object.fromEntries(readEnvFile(files, '.env.example').map(([name, value]) => [name, value || MADE_SECRET]));

function* programsWith(
  files: ProjectFiles,
  dotEnv: Settings,
): Iterable<z.output<typeof serviceSchema> & { name: string; target: string }> {
  const fileSchema = z.object({ services: z.record(z.string(), serviceSchema) });
  const { services } = fileSchema.parse(parse(files.read(COMPOSE_FILE), { merge: true }));
  for (const [name, service] of Object.entries(services)) {
    if (!service.build) continue;
    const layers = service.env_file.flatMap((file) =>
      file === '.env' ? Object.entries(dotEnv) : readEnvFile(files, file),
    );
    const settings = [...layers, ...Object.entries(service.environment)].map(([setting, text]): [string, string] => [
      setting,
      text.replace(VARIABLE, (_, variable: string) => dotEnv[variable] ?? ''),
    ]);
    yield {
      ...service,
      name: `${COMPOSE_FILE} ${name}`,
      target: service.build.target,
      environment: Object.fromEntries(settings),
    };
  }
}

export function composeContainers(files: ProjectFiles, images: Map<string, Image>): Container[] {
  return [...programsWith(files, exampleSettings(files))].map(({ name, target, command, environment, expose }) => {
    const given = Object.entries(environment).filter(([key, value]) => value && !COMPOSE_VARIABLES.includes(key));
    return {
      name,
      target,
      command,
      environment: Object.fromEntries(given.filter(([, value]) => value !== MADE_SECRET)),
      secretNames: given.filter(([, value]) => value === MADE_SECRET).map(([key]) => key),
      ports: expose,
      writableFolders: images.get(target)?.volumes ?? [],
      healthCommand: images.get(target)?.healthCommand,
    };
  });
}

/** Puts every setting in .env, and sees what arrives. */
export function* checkDotEnv(files: ProjectFiles, schemas: SettingSchemas): Iterable<string> {
  const names = ['PGPASSWORD', ...Object.keys({ ...schemas.api.shape, ...schemas.worker.shape })];
  const dotEnv = { ...exampleSettings(files), ...Object.fromEntries(names.map((name) => [name, `own ${name}`])) };
  const apiSecrets = apiSecretNames(schemas);
  for (const { name, environment, expose } of programsWith(files, dotEnv)) {
    for (const setting of names) {
      if (expose.length === 0 && apiSecrets.includes(setting)) {
        if (environment[setting]) yield `${name}: ${setting} is for the API alone.`;
      } else if (environment[setting] !== dotEnv[setting]) {
        yield `${name}: the ${setting} of .env does not arrive.`;
      }
    }
  }
}
