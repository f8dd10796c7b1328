// The programs as ECS and Compose would start them.
import { parse } from 'yaml';
import { z } from 'zod';
import type { ProjectFiles } from '../project-files.ts';
import { type Plan, resourcesOf } from '../terraform/plan.ts';
import type { Value } from '../terraform/syntax.ts';
import { asText } from '../terraform/values.ts';
import type { Image } from './dockerfile.ts';

export const COMPOSE_FILE = 'docker/compose.yaml';

export interface Container {
  /** Where it is defined. */
  name: string;
  /** The Dockerfile's target. */
  target: string;
  command?: string[];
  environment: Record<string, string>;
  secretNames: string[];
  ports: number[];
  writableFolders: string[];
  roleArn?: Value;
}

export type ProgramName = 'api' | 'worker' | 'migration';

const ENTRY_POINTS: Partial<Record<string, ProgramName>> = {
  'dist/apps/api/src/main.js': 'api',
  'dist/apps/worker/src/main.js': 'worker',
  'dist/libs/platform/src/migrate-main.js': 'migration',
};

export const programOf = ({ command }: Container, image: Image | undefined): ProgramName | undefined =>
  ENTRY_POINTS[(command ?? image?.command)?.at(-1) ?? ''];

/** Terraform sees container definitions as text, and ECS ignores a key that it does not know. */
const definitionSchema = z.strictObject({
  name: z.string(),
  image: z.string(),
  command: z.array(z.string()).optional(),
  essential: z.boolean(),
  environment: z.array(z.strictObject({ name: z.string(), value: z.string() })),
  secrets: z.array(z.strictObject({ name: z.string(), valueFrom: z.string() })),
  portMappings: z.array(z.strictObject({ containerPort: z.int(), protocol: z.literal('tcp') })),
  resourceRequirements: z.array(z.strictObject({ type: z.literal('GPU'), value: z.string() })).optional(),
  readonlyRootFilesystem: z.literal(true),
  mountPoints: z.array(
    z.strictObject({ sourceVolume: z.string(), containerPath: z.string(), readOnly: z.literal(false) }),
  ),
  linuxParameters: z.object({}),
  stopTimeout: z.int().max(120),
  logConfiguration: z.object({}),
});

export function ecsContainers(plan: Plan): Container[] {
  const repositories = resourcesOf(plan, 'aws_ecr_repository');
  return resourcesOf(plan, 'aws_ecs_task_definition').flatMap(({ address, values }) =>
    z
      .array(definitionSchema)
      .parse(JSON.parse(asText(values.container_definitions)))
      .map(({ image, command, environment, secrets, portMappings, mountPoints }) => {
        const repository = repositories.find((candidate) =>
          image.startsWith(`${asText(candidate.values.repository_url)}:`),
        );
        return {
          name: address,
          target: asText(repository?.values.name ?? image).replace(/.*\//, ''),
          command,
          environment: Object.fromEntries(environment.map(({ name, value }) => [name, value])),
          secretNames: secrets.map(({ name }) => name),
          ports: portMappings.map(({ containerPort }) => containerPort),
          writableFolders: mountPoints.map(({ containerPath }) => containerPath),
          roleArn: values.task_role_arn,
        };
      }),
  );
}

const composeSchema = z.object({
  services: z.record(
    z.string(),
    z.object({
      build: z.object({ target: z.string() }).optional(),
      command: z.array(z.string()).optional(),
      environment: z.record(z.string(), z.string()).default({}),
      expose: z.array(z.int()).default([]),
    }),
  ),
});

const VARIABLE = /\$\{(\w+)[^}]*\}/g;

/** Variables take their values from .env.example. One that is left empty there is a secret for the operator to make. */
export function composeContainers(files: ProjectFiles, images: Map<string, Image>): Container[] {
  const example = new Map(
    [...files.read('docker/.env.example').matchAll(/^(\w+)=(.*)$/gm)].map(([, name, value]) => [name, value]),
  );
  const { services } = composeSchema.parse(parse(files.read(COMPOSE_FILE), { merge: true }));
  return Object.entries(services).flatMap(([name, { build, command, environment, expose }]) => {
    if (!build) return [];
    const filled = Object.entries(environment).map(([setting, text]): [string, string] => [
      setting,
      text.replace(VARIABLE, (_, variable: string) => example.get(variable) ?? ''),
    ]);
    const isSecret = (text: string): boolean =>
      [...text.matchAll(VARIABLE)].some(([, variable]) => example.get(variable) === '');
    return {
      name: `${COMPOSE_FILE} ${name}`,
      target: build.target,
      command,
      environment: Object.fromEntries(filled.filter(([, value]) => value !== '')),
      secretNames: Object.keys(environment).filter((setting) => isSecret(environment[setting] ?? '')),
      ports: expose,
      writableFolders: images.get(build.target)?.volumes ?? [],
    };
  });
}
