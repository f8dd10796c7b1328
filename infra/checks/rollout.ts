// What becomes of a bad release, and of a job whose spot instance is taken.
import type { ProjectFiles } from '../project-files.ts';
import { blocksOf, type Plan, type Resource, resourcesOf } from '../terraform/plan.ts';
import type { ValueMap } from '../terraform/syntax.ts';
import { asList, asNumber, asText } from '../terraform/values.ts';

const MANUAL = 'docs/deploy.md';
const CPU_UNITS = 1024;
/** A release starts every new task before it stops an old one. */
const RELEASE_FACTOR = 2;

const find = (plan: Plan, type: string, matches: (values: ValueMap) => boolean): ValueMap | undefined =>
  resourcesOf(plan, type).find(({ values }) => matches(values))?.values;

function isOnSpot(plan: Plan, { values }: Resource): boolean {
  const [strategy] = blocksOf(values, 'capacity_provider_strategy');
  const provider = find(plan, 'aws_ecs_capacity_provider', ({ name }) => name === strategy?.capacity_provider);
  if (!provider) return false;
  const groupArn = blocksOf(provider, 'auto_scaling_group_provider')[0]?.auto_scaling_group_arn;
  const [policy] = blocksOf(
    find(plan, 'aws_autoscaling_group', ({ arn }) => arn === groupArn),
    'mixed_instances_policy',
  );
  return blocksOf(policy, 'instances_distribution')[0]?.on_demand_percentage_above_base_capacity !== 100;
}

function* checkService(plan: Plan, service: Resource): Iterable<string> {
  const { address, values, dependsOn } = service;
  const [breaker] = blocksOf(values, 'deployment_circuit_breaker');
  if (!(breaker?.enable && breaker.rollback)) yield `${address} does not roll back a bad release.`;

  const isTried = resourcesOf(plan, 'terraform_data').some(
    (step) =>
      dependsOn.includes(step.values) && asList(step.values.triggers_replace).includes(asText(values.task_definition)),
  );
  if (values.desired_count === 0 && !isTried) yield `${address} may have no task, so its release must be tried first.`;

  if (isOnSpot(plan, service) && values.deployment_minimum_healthy_percent !== 0) {
    yield `${address} needs a minimum healthy percent of 0, or a draining task is not stopped in time.`;
  }
}

function* checkInstances(plan: Plan, { address, values }: Resource): Iterable<string> {
  const userData = Buffer.from(asText(values.user_data), 'base64').toString();
  if (!userData.includes('ECS_ENABLE_SPOT_INSTANCE_DRAINING=true')) yield `${address} does not drain a spot instance.`;
  if (!/^systemd-run .*watch-spot-notice\.sh /m.test(userData)) yield `${address} does not pass on a spot notice.`;
  const image = plan.resources.find((data) => data.type === 'aws_ami' && data.values.image_id === values.image_id);
  const name = image && blocksOf(image.values, 'filter').find((filter) => filter.name === 'name');
  const isPinned = name && /^[^*?,]+$/.test(asList(name.values).map(asText).join()) && image.values.include_deprecated;
  if (!isPinned) yield `${address} must name one image, and still find it once it is deprecated.`;
}

function fargateCpus(plan: Plan): number {
  const services = resourcesOf(plan, 'aws_ecs_service').filter(({ values }) => values.launch_type === 'FARGATE');
  const units = services.map(({ values }) => {
    const task = find(plan, 'aws_ecs_task_definition', ({ arn }) => arn === values.task_definition);
    const scaling = find(plan, 'aws_appautoscaling_target', (target) =>
      asText(target.resource_id).endsWith(`/${asText(values.name)}`),
    );
    return asNumber(task?.cpu) * asNumber(scaling?.max_capacity ?? values.desired_count);
  });
  return (RELEASE_FACTOR * units.reduce((sum, each) => sum + each, 0)) / CPU_UNITS;
}

export function* checkRollout(plan: Plan, files: ProjectFiles): Iterable<string> {
  for (const service of resourcesOf(plan, 'aws_ecs_service')) yield* checkService(plan, service);
  for (const template of resourcesOf(plan, 'aws_launch_template')) yield* checkInstances(plan, template);
  const quota = `Fargate quota of ${fargateCpus(plan)} `;
  if (!files.read(MANUAL).includes(quota)) yield `${MANUAL} must ask for a ${quota}vCPUs.`;
}
