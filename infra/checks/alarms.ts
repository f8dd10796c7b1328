// Each alarm watches something that is published, and each that reaches a person has a runbook.
import type { ProjectFiles } from '../project-files.ts';
import { blocksOf, type Plan, type Resource, resourcesOf } from '../terraform/plan.ts';
import type { ValueMap } from '../terraform/syntax.ts';
import { asList, asMap, asText } from '../terraform/values.ts';
import { serverSources } from './aws-calls.ts';
import type { Container } from './containers.ts';

const RUNBOOKS = 'docs/runbooks.md';

function metricsOf({ values }: Resource): ValueMap[] {
  const queries = blocksOf(values, 'metric_query');
  return queries.length > 0 ? queries.flatMap((query) => blocksOf(query, 'metric')) : [values];
}

function isPublished({ namespace, metric_name: name, dimensions }: ValueMap, plan: Plan): boolean {
  if (namespace === 'AWS/AutoScaling') {
    return resourcesOf(plan, 'aws_autoscaling_group').some(
      ({ values }) =>
        values.name === asMap(dimensions).AutoScalingGroupName &&
        asList(values.enabled_metrics ?? []).includes(name ?? ''),
    );
  }
  if (namespace === 'AWS/SQS') {
    return resourcesOf(plan, 'aws_sqs_queue').some(({ values }) => values.name === asMap(dimensions).QueueName);
  }
  if (namespace === 'AWS/Events') {
    return resourcesOf(plan, 'aws_cloudwatch_event_target').some(
      ({ values }) => values.rule === asMap(dimensions).RuleName,
    );
  }
  return (
    asText(namespace).startsWith('AWS/') ||
    resourcesOf(plan, 'aws_cloudwatch_log_metric_filter')
      .flatMap(({ values }) => blocksOf(values, 'metric_transformation'))
      .some((metric) => metric.namespace === namespace && metric.name === name)
  );
}

export function* checkAlarms(plan: Plan, files: ProjectFiles): Iterable<string> {
  const topics = resourcesOf(plan, 'aws_sns_topic').map(({ values }) => values.arn);
  const runbooks = new Set(files.read(RUNBOOKS).match(/(?<=^### )[a-z-]+$/gm));
  for (const alarm of resourcesOf(plan, 'aws_cloudwatch_metric_alarm')) {
    const { address, values } = alarm;
    for (const metric of metricsOf(alarm)) {
      if (!isPublished(metric, plan)) yield `${address}: nothing publishes ${asText(metric.metric_name)}.`;
    }
    const queries = blocksOf(values, 'metric_query');
    for (const id of queries.flatMap(({ expression }) => asText(expression ?? '').match(/\b[a-z]\w*/g) ?? [])) {
      if (!queries.some((query) => query.id === id))
        yield `${address}: its expression uses ${id}, which is not among its metrics.`;
    }
    if (!asList(values.alarm_actions).some((action) => topics.includes(action))) continue;
    const [, heading = ''] = asText(values.alarm_description ?? '').split(`${RUNBOOKS}#`);
    if (!runbooks.delete(heading)) yield `${address} has no runbook in ${RUNBOOKS}.`;
  }
  for (const heading of runbooks) yield `${RUNBOOKS}: there is no alarm ${heading}.`;

  const sources = serverSources(files).map((path) => files.read(path));
  for (const { address, values } of resourcesOf(plan, 'aws_cloudwatch_log_metric_filter')) {
    for (const [, text = ''] of asText(values.pattern).matchAll(/\$\.(?:msg|event) = "([^"]+)"/g)) {
      if (!sources.some((source) => source.includes(`'${text}'`))) yield `${address}: no program logs "${text}".`;
    }
  }
}

/** A worker kills what freezes and carries on, so only its log shows that it happened. */
export function* checkStuckAlarm(plan: Plan, { name, logGroup }: Container): Iterable<string> {
  const watched = resourcesOf(plan, 'aws_cloudwatch_metric_alarm').map(({ values }) => values.metric_name);
  const isWatched = resourcesOf(plan, 'aws_cloudwatch_log_metric_filter').some(
    ({ values }) =>
      values.log_group_name === logGroup &&
      asText(values.pattern).includes('"worker_stuck"') &&
      blocksOf(values, 'metric_transformation').some((metric) => watched.includes(metric.name)),
  );
  if (!isWatched) yield `${name}: no alarm tells that it is stuck.`;
}
