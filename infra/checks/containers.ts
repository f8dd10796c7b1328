// The programs as ECS and Compose would start them.
import { z } from 'zod';
import { type Plan, resourcesOf } from '../terraform/plan.ts';
import type { Value } from '../terraform/syntax.ts';
import { asText } from '../terraform/values.ts';
import type { Image } from './dockerfile.ts';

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
  healthCommand?: string[];
  roleArn?: Value;
  logGroup?: string;
  secretArns?: string[];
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
  healthCheck: z
    .strictObject({
      command: z.tuple([z.literal('CMD')], z.string()),
      interval: z.int().min(5).max(300),
      timeout: z.int().min(2).max(60),
      retries: z.int().min(1).max(10),
      startPeriod: z.int().min(0).max(300),
    })
    .optional(),
  stopTimeout: z.int().max(120),
  logConfiguration: z.object({ options: z.object({ 'awslogs-group': z.string() }) }),
});

export function ecsContainers(plan: Plan): Container[] {
  const repositories = resourcesOf(plan, 'aws_ecr_repository');
  return resourcesOf(plan, 'aws_ecs_task_definition').flatMap(({ address, values }) =>
    z
      .array(definitionSchema)
      .parse(JSON.parse(asText(values.container_definitions)))
      .map(({ image, command, environment, secrets, portMappings, mountPoints, healthCheck, logConfiguration }) => {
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
          healthCommand: healthCheck?.command.slice(1),
          roleArn: values.task_role_arn,
          logGroup: logConfiguration.options['awslogs-group'],
          secretArns: secrets.map(({ valueFrom }) => valueFrom),
        };
      }),
  );
}
