import { type Plan, resourcesOf, UNKNOWN } from '../terraform/plan.ts';
import type { Container } from './containers.ts';

const EPHEMERAL = new RegExp(`${UNKNOWN}\\.[\\w-]*ephemeral-`);
/** Arguments whose values Terraform would keep in its state. */
const STORED_SECRETS = ['password', 'secret_string', 'secret_binary'];

/** A generated secret may go to write-only arguments and nowhere else. */
export function* checkSecrets({ resources, outputs }: Plan): Iterable<string> {
  for (const { kind, address, place, values } of resources) {
    if (kind === 'ephemeral') continue;
    for (const [name, value] of Object.entries(values)) {
      const leaks = EPHEMERAL.test(JSON.stringify(value)) && !name.endsWith('_wo');
      if (leaks || (STORED_SECRETS.includes(name) && value !== null)) {
        yield `${place}: ${address}.${name} would put a secret in the state.`;
      }
    }
  }
  for (const [name, value] of Object.entries(outputs)) {
    if (EPHEMERAL.test(JSON.stringify(value))) yield `The output ${name} holds a secret.`;
  }
}

/** Without its second setting, replacing a key would end every session or lose every webhook secret. */
const ROTATED_THROUGH = {
  SESSION_SECRET: 'SESSION_EXTRA_SECRETS',
  WEBHOOK_ENCRYPTION_SECRET: 'WEBHOOK_ENCRYPTION_EXTRA_SECRETS',
};

/** A task gets only secrets that are known to have a value, and can have its keys changed. */
export function* checkTaskSecrets(plan: Plan, { name, secretNames, secretArns = [] }: Container): Iterable<string> {
  const filled = [
    ...resourcesOf(plan, 'aws_secretsmanager_secret_version').map(({ values }) => values.secret_id),
    ...plan.resources
      .filter(({ type }) => type === 'aws_secretsmanager_secret_versions')
      .map(({ values }) => values.secret_arn),
  ];
  for (const [index, arn] of secretArns.entries()) {
    if (!filled.includes(arn)) yield `${name}: nothing makes sure that ${secretNames[index] ?? arn} has a value.`;
  }
  for (const [key, spare] of Object.entries(ROTATED_THROUGH)) {
    if (secretNames.includes(key) && !secretNames.includes(spare))
      yield `${name}: ${key} cannot be rotated without ${spare}.`;
  }
}
