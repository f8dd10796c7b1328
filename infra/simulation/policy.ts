// Reads the scaling of the GPU services from the planned resources, by following the same links that AWS would.
import { evaluate } from '../terraform/evaluate.ts';
import type { Functions } from '../terraform/functions.ts';
import { parseExpression } from '../terraform/parser.ts';
import { blocksOf, type Plan, resourcesOf } from '../terraform/plan.ts';
import type { Value, ValueMap } from '../terraform/syntax.ts';
import { asBoolean, asList, asMap, asNumber, asText } from '../terraform/values.ts';

export interface AlarmMetric {
  id: string;
  /** `<queue or group name> <metric name>` */
  series: string;
  stat: string;
}

export interface ScalingAlarm {
  metrics: AlarmMetric[];
  periodMinutes: number;
  periods: number;
  /** The workers that these values call for, or undefined if they do not breach the threshold. */
  workersFor: (values: Record<string, number>) => number | undefined;
}

export interface PoolPolicy {
  groupName: string;
  isSpot: boolean;
  minWorkers: number;
  maxWorkers: number;
  maxInstances: number;
  warmupSeconds: number;
  alarms: ScalingAlarm[];
}

export interface Policy {
  queueName: string;
  pools: PoolPolicy[];
}

const METRIC_MATH: Functions = {
  IF: (condition, whenTrue, whenFalse) => (asBoolean(condition) ? whenTrue : whenFalse),
  CEIL: (value) => Math.ceil(asNumber(value)),
  FLOOR: (value) => Math.floor(asNumber(value)),
};

const COMPARISONS: Partial<Record<string, (excess: number) => boolean>> = {
  GreaterThanOrEqualToThreshold: (excess) => excess >= 0,
  LessThanThreshold: (excess) => excess < 0,
};

function only(plan: Plan, type: string, name: string, value: Value | undefined): ValueMap {
  const [resource, another] = resourcesOf(plan, type).filter(({ values }) => values[name] === value);
  if (!resource || another) throw new Error(`There must be one ${type} whose ${name} is ${JSON.stringify(value)}.`);
  return resource.values;
}

const nested = (values: ValueMap, ...names: string[]): ValueMap =>
  names.reduce((outer, name) => asMap(blocksOf(outer, name)[0]), values);

function readAlarm(alarm: ValueMap, policy: ValueMap): ScalingAlarm {
  const configuration = nested(policy, 'step_scaling_policy_configuration');
  const breaches = COMPARISONS[asText(alarm.comparison_operator)];
  if (configuration.adjustment_type !== 'ExactCapacity' || asNumber(configuration.cooldown) >= 60 || !breaches) {
    throw new Error(`The simulation does not model ${asText(alarm.alarm_name)} as it is now configured.`);
  }
  const steps = blocksOf(configuration, 'step_adjustment').map((step) => ({
    lower: asNumber(step.metric_interval_lower_bound ?? -Infinity),
    upper: asNumber(step.metric_interval_upper_bound ?? Infinity),
    workers: asNumber(step.scaling_adjustment),
  }));
  const queries = blocksOf(alarm, 'metric_query');
  const sources = queries.flatMap((query) =>
    blocksOf(query, 'metric').map((metric) => ({ id: asText(query.id), metric })),
  );
  // Metric math differs from HCL only in these two words.
  const text = asText(queries.find((query) => query.return_data)?.expression);
  const expression = parseExpression(text.replaceAll(' AND ', ' && ').replaceAll(' OR ', ' || '));
  return {
    metrics: sources.map(({ id, metric }) => ({
      id,
      series: `${Object.values(asMap(metric.dimensions)).map(asText).join()} ${asText(metric.metric_name)}`,
      stat: asText(metric.stat),
    })),
    periodMinutes: asNumber(sources[0]?.metric.period) / 60,
    periods: asNumber(alarm.evaluation_periods),
    workersFor(names): number | undefined {
      const excess = asNumber(evaluate(expression, { names, functions: METRIC_MATH })) - asNumber(alarm.threshold);
      if (!breaches(excess)) return undefined;
      const [step, overlapping] = steps.filter(({ lower, upper }) => excess >= lower && excess < upper);
      if (!step || overlapping) throw new Error(`${asText(alarm.alarm_name)} needs exactly one step for ${excess}.`);
      return step.workers;
    },
  };
}

function readPool(plan: Plan, service: ValueMap): PoolPolicy {
  const providerName = nested(service, 'capacity_provider_strategy').capacity_provider;
  const provider = nested(only(plan, 'aws_ecs_capacity_provider', 'name', providerName), 'auto_scaling_group_provider');
  const group = only(plan, 'aws_autoscaling_group', 'arn', provider.auto_scaling_group_arn);
  const distribution = nested(group, 'mixed_instances_policy', 'instances_distribution');
  const cluster = only(plan, 'aws_ecs_cluster', 'arn', service.cluster);
  const resourceId = `service/${asText(cluster.name)}/${asText(service.name)}`;
  const target = only(plan, 'aws_appautoscaling_target', 'resource_id', resourceId);
  const policies = resourcesOf(plan, 'aws_appautoscaling_policy').filter(
    ({ values }) => values.resource_id === resourceId,
  );
  return {
    groupName: asText(group.name),
    isSpot: distribution.on_demand_percentage_above_base_capacity === 0,
    minWorkers: asNumber(target.min_capacity),
    maxWorkers: asNumber(target.max_capacity),
    maxInstances: asNumber(group.max_size),
    warmupSeconds: asNumber(nested(provider, 'managed_scaling').instance_warmup_period),
    alarms: resourcesOf(plan, 'aws_cloudwatch_metric_alarm').flatMap(({ values: alarm }) =>
      policies
        .filter(({ values }) => asList(alarm.alarm_actions).includes(asText(values.arn)))
        .map(({ values }) => readAlarm(alarm, values)),
    ),
  };
}

export function readPolicy(plan: Plan): Policy {
  const queue = resourcesOf(plan, 'aws_sqs_queue').find(({ values }) => asText(values.name).endsWith('-separation'));
  const services = resourcesOf(plan, 'aws_ecs_service').filter(
    ({ values }) => blocksOf(values, 'capacity_provider_strategy').length > 0,
  );
  return { queueName: asText(queue?.values.name), pools: services.map(({ values }) => readPool(plan, values)) };
}
