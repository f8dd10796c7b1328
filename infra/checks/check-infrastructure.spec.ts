import { z } from 'zod';
import { ProjectFiles } from '../project-files.ts';
import { loadProviderSchema } from '../terraform/provider-schema.ts';
import { findAwsCalls } from './aws-calls.ts';
import { checkInfrastructure } from './check-infrastructure.ts';
import { loadSettingSchemas } from './settings.ts';

const files = new ProjectFiles();
const standards = {
  provider: await loadProviderSchema(),
  settings: await loadSettingSchemas(),
  calls: findAwsCalls(files),
};
const faultsOf = (changed, changes = {}) =>
  checkInfrastructure(changed, { ...standards, ...changes }).faults.join('\n');

const inModules = (path) => `infra/modules/${path}.tf`;
const [QUEUE, API, SERVICES, CLUSTER] = ['queue/main', 'services/api', 'services/main', 'cluster/gpu'].map(inModules);
const [DATABASE, TASK, ALARMS] = ['database/main', 'task/main', 'monitoring/alarms'].map(inModules);
const ROOT = 'infra/environments/example/main.tf';
const SECRETS = 'infra/environments/example/secrets.tf';
const [MEDIA, SEPARATION, MONITORING] = ['services/media', 'services/separation', 'monitoring/main'].map(inModules);
const COMPOSE = 'docker/compose.yaml';
const DOCKERFILE = 'docker/Dockerfile';

it('finds no fault in the files as they are', () => {
  expect(faultsOf(files)).toBe('');
});

// prettier-ignore
it.each([
  ['bad syntax', QUEUE, '4 * 86400\n}', '4 *\n}', /queue\/main.tf:\d+: expected/],
  ['an unknown resource', QUEUE, '"aws_sqs_queue_redrive_allow_policy"', '"aws_sqs_allow"', 'has no resource aws_sqs_allow'],
  ['an unknown data source', CLUSTER, 'data "aws_partition"', 'data "aws_partitions"', 'has no data aws_partitions'],
  ['an unknown argument', QUEUE, 'visibility_timeout_seconds', 'visibility_timeout', 'has no argument visibility_timeout'],
  ['an unknown nested argument', CLUSTER, 'volume_size', 'size', 'block_device_mappings.ebs has no argument size'],
  ['an unknown block', CLUSTER, 'managed_scaling {', 'scaling {', 'has no block scaling'],
  ['an unknown argument in a dynamic block', TASK, 'size_in_gib', 'gib', 'ephemeral_storage has no argument gib'],
  ['a block written as an argument', CLUSTER, 'metadata_options {', 'metadata_options = {', 'is a block, not an argument'],
  ['a block given twice', CLUSTER, 'metadata_options {', 'metadata_options {}\nmetadata_options {', 'takes only one'],
  ['a read-only argument', QUEUE, 'visibility_timeout_seconds', 'arn', 'aws_sqs_queue.arn is read-only'],
  ['a missing argument', DATABASE, /instance_class = .*/, '', 'aws_db_instance needs instance_class'],
  ['a missing block', inModules('bucket/main'), /versioning_configuration \{[^}]*\}/, '', 'needs versioning_configuration'],
  ['a value of the wrong kind', DATABASE, '[var.security_group_id]', 'var.security_group_id', 'is not a list'],
  ['an unknown module input', ROOT, 'keep_deleted_days = 30', 'keep_days = 30', 'has no input keep_days'],
  ['a missing module input', ROOT, 'keep_deleted_days = 30', '', 'needs the input keep_deleted_days'],
  ['an input of the wrong type', ROOT, ', password_arn = module.database.password_arn', '', 'password_arn is required'],
  ['an unknown module output', ROOT, 'module.network.vpc_id', 'module.network.vpc', 'module.network has no output vpc'],
  ['an unknown variable', QUEUE, '= var.name', '= var.nam', 'there is no var.nam'],
  ['an unknown attribute', QUEUE, 'dead_letter.url', 'dead_letter.uri', 'has no attribute uri'],
  ['a missing index', ROOT, 'module.services[0]', 'module.services', 'module.services needs an index'],
  ['an unknown key', ROOT, 'security_group_ids["database"]', 'security_group_ids["db"]', 'no element db'],
  ['a fault in a branch not taken', inModules('network/main'), ': var.zones[0]', ': var.zone', 'there is no var.zone'],
  ['`each` without for_each', QUEUE, '= var.name', '= each.key', 'there is no each.key'],
  ['keys that only an apply can give', CLUSTER, 'for_each = aws_autoscaling_group.gpu', 'for_each = toset([aws_iam_role.instance.arn])', 'known before the apply'],
  ['a cycle', QUEUE, '14 * 86400', 'aws_sqs_queue.this.delay_seconds', 'depends on itself'],
  ['a value that its validation refuses', 'infra/environments/example/example.tfvars', ', "us-east-2b", "us-east-2c"', '', 'need two zones'],
  ['a misspelt key in a container definition', TASK, 'stopTimeout', 'stopTimeOut', 'stopTimeOut'],

  ['a missing setting', SERVICES, /S3_BUCKET .*/, '', 'S3_BUCKET: is required'],
  ['a setting that nothing reads', API, 'TRUST_PROXY ', 'TRUSTED_PROXY ', 'no program reads TRUSTED_PROXY'],
  ['an untrusted load balancer', API, /TRUST_PROXY .*/, '', 'TRUST_PROXY must be 1'],
  ['no session secret', SECRETS, 'SESSION_SECRET = module.session_secret.arn, ', '', 'SESSION_SECRET: in production'],
  ['plain HTTP', ROOT, 'https://${var.domain}', 'http://${var.domain}', 'PUBLIC_URL: in production'],
  ['a worker with no queue', inModules('services/media'), /WORKER_QUEUES .*/, '', 'WORKER_QUEUES: is required'],
  ['a missing setting in the compose file', 'docker/.env.example', /OIDC_ISSUER=.*/, '', 'api: OIDC_ISSUER: in production'],
  ['a secret in the plain environment', API, 'HOST ', 'OIDC_CLIENT_SECRET = "x"\nHOST ', 'a secret in the plain environment'],
  ['a secret in the state', DATABASE, 'password_wo ', 'password ', 'password would put a secret in the state'],
  ['scratch space that is not writable', DOCKERFILE, '/var/lib/stemhouse/scratch', '/scratch', 'WORKER_SCRATCH_DIR is not in a volume'],
  ['an idle limit that cuts a slow request off', inModules('load-balancer/main'), 'idle_timeout = 300', 'idle_timeout = 60', 'idle_timeout must be between'],
  ['no RDS certificates', DOCKERFILE, '/app/rds-ca.pem', '/app/ca.pem', 'the image has no /app/rds-ca.pem'],

  ['a missing action', API, '"s3:DeleteObject", ', '', 'lacks s3:DeleteObject on S3_BUCKET'],
  ['a missing action behind a signed link', API, '"s3:PutObject", ', '', /lacks s3:PutObject.*UploadPart at \S+link-signer/],
  ['a missing action behind lib-storage', SERVICES, ', "s3:AbortMultipartUpload"', '', 'lacks s3:AbortMultipartUpload'],
  ['an action on the wrong queue', inModules('services/media'), 'var.queues.media.arn', 'var.queues.separation.arn', 'lacks sqs:ReceiveMessage on SQS_MEDIA_QUEUE_URL'],
  ['no way to the models', SERVICES, /list-models .*/, '', 'lacks s3:ListBucket on MODEL_BUCKET'],
  ['an action that is not needed', SERVICES, '"s3:PutObject"', '"s3:PutObject", "s3:PutObjectAcl"', 'does not need s3:PutObjectAcl'],

  ['an alarm with no runbook', 'docs/runbooks.md', '### api-slow', '### Slowness', '["api-slow"] has no runbook'],
  ['a metric that is not published', ALARMS, '"TaskFailures"', '"JobFailures"', 'nothing publishes JobFailures'],
  ['a group metric that is not turned on', CLUSTER, '"GroupDesiredCapacity", ', '', 'nothing publishes GroupDesiredCapacity'],
  ['a log line that is no longer written', 'apps/worker/src/tasks/task-runner.ts', "'Task failed'", "'It failed'", 'no program logs "Task failed"'],

  ['a worker task with no health check', MEDIA, /health_check = .*/, '', /media_task\S+ a worker needs WORKER_HEALTH_PORT and the health check/],
  ['a health check with no port', DOCKERFILE, 'ENV WORKER_HEALTH_PORT=4401', '', 'a worker needs WORKER_HEALTH_PORT'],
  ['a worker image with no health check', DOCKERFILE, /HEALTHCHECK .*health-check.*/, '', 'compose.yaml worker: a worker needs'],
  ['more retries than ECS allows', SEPARATION, 'retries = 10', 'retries = 11', 'healthCheck.retries'],
  ['a service that does not roll back', SEPARATION, 'rollback = true', 'rollback = false', '["spot"] does not roll back'],
  ['a release that no worker tries', SEPARATION, ', terraform_data.trial', '', 'its release must be tried first'],
  ['a stuck worker that nobody hears of', MONITORING, /media-stuck .*/, '', /media_task\S+ no alarm tells that it is stuck/],
  ['an event that is not logged', MONITORING, 'worker_gave_up', 'worker_quit', 'no program logs "worker_quit"'],
  ['an alarm on a rule that does not exist', ALARMS, 'aws_cloudwatch_event_rule.ecs["task-died"].name', '"gone"', 'nothing publishes TriggeredRules'],
  ['a spot task that waits for its replacement', SEPARATION, '"spot" ? 0', '"spot" ? 50', '["spot"] needs a minimum healthy percent of 0'],
  ['spot instances that do not drain', CLUSTER, '"ECS_ENABLE_SPOT_INSTANCE_DRAINING=true",', '', 'does not drain'],
  ['a spot notice that no worker hears', CLUSTER, 'systemd-run', 'echo', 'does not pass on'],
  ['an AMI that can change', CLUSTER, '[var.image_name]', '["${var.image_name}*"]', 'must name one image'],
  ['a CUDA image that can change', DOCKERFILE, /@sha256:\w+/, '', 'worker-cuda is not pinned'],
  ['more Fargate than the manual asks for', MEDIA, 'cpu = 2048', 'cpu = 4096', 'must ask for a Fargate quota of 90'],
  ['a secret that may be empty', SECRETS, /data\.aws_secretsmanager_secret_versions\.api : .*\.secret_arn/, 'aws_secretsmanager_secret.api : name => filled.arn', 'makes sure that STRIPE_SECRET_KEY has a value'],
  ['a key that cannot be rotated', SECRETS, /.*in module.spare_secret.*/, '', 'SESSION_SECRET cannot be rotated'],
  ['no key for webhook secrets', 'docker/.env.example', 'WEBHOOK_ENCRYPTION_SECRET=', '', 'without WEBHOOK_ENCRYPTION_SECRET'],
  ["a worker task with the API's secrets", MEDIA, '= local.database_secret', '= merge(local.database_secret, var.api_secret_arns)', 'STRIPE_SECRET_KEY is for the API alone'],
  ['a compose worker with one of them', COMPOSE, "STRIPE_SECRET_KEY: ''", '', 'worker: STRIPE_SECRET_KEY is for the API alone'],
  ['a value that overrides .env', COMPOSE, "SESSION_SECRET: ''", "SESSION_SECRET: ''\n  S3_BUCKET: media", 'worker: the S3_BUCKET of .env does not arrive'],
  ['defaults that override .env', COMPOSE, '[defaults.env, .env]', '[.env, defaults.env]', 'api: the TRUST_PROXY of .env does not arrive'],

  ['an unknown Dockerfile instruction', DOCKERFILE, 'EXPOSE', 'EXPOSED', /Dockerfile:\d+: Unknown instruction/],
  ['a root user', DOCKERFILE, 'USER 1000:1000\n', '', 'api runs as root'],
  ['a base image with no version', DOCKERFILE, 'node:24-bookworm-slim', 'node:latest', 'names no version'],
  ['a command that a shell would wrap', DOCKERFILE, '["node", "dist/apps/api/src/main.js"]', 'node dist/apps/api/src/main.js', 'must start Node directly'],
])('fails on %s', (_, path, from, to, fault) => {
  expect(faultsOf(files.changed(path, from, to))).toMatch(fault);
});

it('fails when the code comes to need another setting', () => {
  const settings = { ...standards.settings, worker: standards.settings.worker.safeExtend({ NEW_SETTING: z.string() }) };
  expect(faultsOf(files, { settings })).toMatch('NEW_SETTING: is required');
});

it('fails when a worker comes to call a shared method that its role does not cover', () => {
  const changed = files.changed(
    'apps/worker/src/start-worker.ts',
    /const storage = .*/,
    "const storage = new ObjectStorage(config); await storage.deletePrefix('x');",
  );
  expect(faultsOf(changed, { calls: findAwsCalls(changed) })).toMatch(/media_task\S+ lacks s3:DeleteObject/);
});
