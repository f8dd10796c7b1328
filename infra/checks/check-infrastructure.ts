import { z } from 'zod';
import type { ProjectFiles } from '../project-files.ts';
import { EXAMPLE_ENVIRONMENT, Module } from '../terraform/module.ts';
import { planExample } from '../terraform/plan.ts';
import type { ProviderSchema } from '../terraform/provider-schema.ts';
import { TerraformError } from '../terraform/syntax.ts';
import { checkAlarms, checkStuckAlarm } from './alarms.ts';
import type { AwsCalls } from './aws-calls.ts';
import { checkDotEnv, composeContainers } from './compose.ts';
import { ecsContainers, programOf } from './containers.ts';
import { checkDeclarations } from './declarations.ts';
import { checkDockerfile, readImages } from './dockerfile.ts';
import { checkIdleLimit } from './load-balancer.ts';
import { checkPermissions } from './permissions.ts';
import { checkReferences } from './references.ts';
import { checkRollout } from './rollout.ts';
import { checkSecrets, checkTaskSecrets } from './secrets.ts';
import { checkSettings, type SettingSchemas } from './settings.ts';

/** What the deployment's files are held against. */
export interface Standards {
  provider: ProviderSchema;
  settings: SettingSchemas;
  calls: AwsCalls;
}

export interface Report {
  faults: string[];
  resourceCount: number;
}

export function checkInfrastructure(files: ProjectFiles, standards: Standards): Report {
  try {
    return check(files, standards);
  } catch (error) {
    if (error instanceof TerraformError) return { faults: [error.message], resourceCount: 0 };
    if (error instanceof z.ZodError) return { faults: [z.prettifyError(error)], resourceCount: 0 };
    throw error;
  }
}

function check(files: ProjectFiles, { provider, settings, calls }: Standards): Report {
  const root = new Module(files, EXAMPLE_ENVIRONMENT);
  const faults = root
    .all()
    .flatMap((module) => [...checkDeclarations(module, provider), ...checkReferences(module, provider)]);
  if (faults.length > 0) return { faults, resourceCount: 0 };

  // The first apply of all has no release.
  planExample(files, root, provider, { release: null, nat_in_every_zone: false });
  const plan = planExample(files, root, provider);
  const images = readImages(files);
  const tasks = ecsContainers(plan);
  const containers = [...tasks, ...composeContainers(files, images)];
  faults.push(
    ...checkSecrets(plan),
    ...checkIdleLimit(plan, tasks, settings),
    ...checkAlarms(plan, files),
    ...checkRollout(plan, files),
    ...checkDotEnv(files, settings),
    ...checkDockerfile(files, images, [...new Set(containers.map(({ target }) => target))]),
    ...containers.flatMap((container) => [...checkSettings(container, images, settings)]),
    ...tasks.flatMap((task) => {
      const program = programOf(task, images.get(task.target)) ?? 'migration';
      return [
        ...checkPermissions(task, program, plan, calls),
        ...checkTaskSecrets(plan, task),
        ...(program === 'worker' ? checkStuckAlarm(plan, task) : []),
      ];
    }),
    ...calls.unreached.map(({ place, operation }) => `${place}: no program is seen to send this ${operation}.`),
  );
  return {
    faults: [...new Set(faults)],
    resourceCount: plan.resources.filter(({ kind }) => kind === 'resource').length,
  };
}
