import { type Plan, UNKNOWN } from '../terraform/plan.ts';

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
