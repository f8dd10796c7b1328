import { devNull } from 'node:os';
import { LOOPBACK } from '../system/loopback.ts';

/** Variables that could lead a client to a real database or AWS account, or change how it connects. */
export const isServiceVariable = (name: string): boolean =>
  /^(AWS_|ECS_|S3_|SQS_|PG|DATABASE_URL$|MODEL_BUCKET$)/.test(name);

/** The environment of a local API or worker: the user's settings, under whatever keeps the program on this machine. */
export function localEnvironment(user: NodeJS.ProcessEnv, infrastructure: Record<string, string>): NodeJS.ProcessEnv {
  return {
    // A restart empties the local queues, and their counts do not lag, so lost messages can be sent again soon.
    REWAKE_SECONDS: '5',
    OUTGOING_ALLOW_LOOPBACK: 'true',
    ...Object.fromEntries(Object.entries(user).filter(([name]) => !isServiceVariable(name))),
    ...infrastructure,
    // A profile in ~/.aws can set endpoints too.
    AWS_CONFIG_FILE: devNull,
    AWS_SHARED_CREDENTIALS_FILE: devNull,
    AWS_EC2_METADATA_DISABLED: 'true',
    ORT_DISABLE_TELEMETRY: '1',
    STEMHOUSE_ENV: 'development',
    HOST: LOOPBACK,
    METRICS_HOST: LOOPBACK,
  };
}
