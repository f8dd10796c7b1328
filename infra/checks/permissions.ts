// Each program's role allows what its code sends, where its settings point, and no other action.
import { z } from 'zod';
import { type Plan, resourcesOf } from '../terraform/plan.ts';
import { asText } from '../terraform/values.ts';
import type { AwsCall, AwsCalls } from './aws-calls.ts';
import type { Container, ProgramName } from './containers.ts';

type Target = 'object' | 'bucket' | 'queue' | 'consumed queue';

/** From the service authorization reference. An operation that is missing here fails the check. */
const NEEDS: Partial<Record<string, [action: string, target: Target]>> = {
  's3:AbortMultipartUpload': ['s3:AbortMultipartUpload', 'object'],
  's3:CompleteMultipartUpload': ['s3:PutObject', 'object'],
  's3:CreateMultipartUpload': ['s3:PutObject', 'object'],
  's3:DeleteObject': ['s3:DeleteObject', 'object'],
  's3:GetObject': ['s3:GetObject', 'object'],
  's3:HeadBucket': ['s3:ListBucket', 'bucket'],
  's3:HeadObject': ['s3:GetObject', 'object'],
  's3:ListMultipartUploads': ['s3:ListBucketMultipartUploads', 'bucket'],
  's3:ListObjectsV2': ['s3:ListBucket', 'bucket'],
  's3:ListParts': ['s3:ListMultipartUploadParts', 'object'],
  's3:PutObject': ['s3:PutObject', 'object'],
  's3:UploadPart': ['s3:PutObject', 'object'],
  // It reads its source too, under the permission that downloads have.
  's3:UploadPartCopy': ['s3:PutObject', 'object'],
  'sqs:ChangeMessageVisibility': ['sqs:ChangeMessageVisibility', 'consumed queue'],
  'sqs:DeleteMessage': ['sqs:DeleteMessage', 'consumed queue'],
  'sqs:GetQueueAttributes': ['sqs:GetQueueAttributes', 'queue'],
  'sqs:ReceiveMessage': ['sqs:ReceiveMessage', 'consumed queue'],
  'sqs:SendMessageBatch': ['sqs:SendMessage', 'queue'],
};

/** The ECS agent makes this call under the task's role when the worker asks it to. */
const THROUGH_AGENT = 'ecs:UpdateTaskProtection';

const policySchema = z.object({
  Statement: z.array(
    z.object({ Effect: z.literal('Allow'), Action: z.array(z.string()), Resource: z.array(z.string()) }),
  ),
});

function grantsOf({ roleArn }: Container, plan: Plan): { action: string; resource: string }[] {
  const role = resourcesOf(plan, 'aws_iam_role').find(({ values }) => values.arn === roleArn);
  return resourcesOf(plan, 'aws_iam_role_policy')
    .filter(({ values }) => values.role === role?.values.name)
    .flatMap(({ values }) => policySchema.parse(JSON.parse(asText(values.policy))).Statement)
    .flatMap(({ Action, Resource }) => Action.flatMap((action) => Resource.map((resource) => ({ action, resource }))));
}

/** A worker consumes the queues that it serves. The API sends to both and consumes only dead letters. */
function settingsFor(target: Target, call: AwsCall, { environment }: Container): string[] {
  if (target === 'object' || target === 'bucket') return [call.bucketSetting];
  const served = environment.WORKER_QUEUES?.split(',').map((queue) => `SQS_${queue.trim().toUpperCase()}_QUEUE_URL`);
  const named = (pattern: RegExp): string[] => Object.keys(environment).filter((name) => pattern.test(name));
  if (target === 'consumed queue') return served ?? named(/^SQS_\w+_DLQ_URL$/);
  return named(call.operation === 'sqs:GetQueueAttributes' ? /^SQS_\w+_URL$/ : /^SQS_\w+_QUEUE_URL$/);
}

function arnOf(nameOrUrl: string | undefined, plan: Plan): string {
  const candidates = [...resourcesOf(plan, 'aws_s3_bucket'), ...resourcesOf(plan, 'aws_sqs_queue')];
  return asText(candidates.find(({ values }) => (values.bucket ?? values.url) === nameOrUrl)?.values.arn ?? '');
}

export function* checkPermissions(
  container: Container,
  program: ProgramName,
  plan: Plan,
  calls: AwsCalls,
): Iterable<string> {
  const grants = grantsOf(container, plan);
  const unused = new Set(grants);
  for (const call of program === 'migration' ? [] : calls[program]) {
    const [action, target] = NEEDS[call.operation] ?? [];
    if (!action || !target) {
      yield `${call.place}: add what ${call.operation} needs to infra/checks/permissions.ts.`;
      continue;
    }
    // Without the right to list, S3 answers 403 for a missing object, not 404.
    const needs: [string, Target][] =
      call.operation === 's3:HeadObject'
        ? [
            [action, target],
            ['s3:ListBucket', 'bucket'],
          ]
        : [[action, target]];
    for (const [needed, kind] of needs) {
      for (const setting of settingsFor(kind, call, container)) {
        const resource = arnOf(container.environment[setting], plan) + (kind === 'object' ? '/*' : '');
        const grant = grants.find((candidate) => candidate.action === needed && candidate.resource === resource);
        if (grant) unused.delete(grant);
        else yield `${container.name} lacks ${needed} on ${setting}, for ${call.operation} at ${call.place}.`;
      }
    }
  }
  const protection = grants.find(({ action, resource }) => action === THROUGH_AGENT && resource !== '*');
  if (program === 'worker' && !(protection && unused.delete(protection)))
    yield `${container.name} lacks ${THROUGH_AGENT}.`;
  for (const { action, resource } of unused) yield `${container.name} does not need ${action} on ${resource}.`;
}
