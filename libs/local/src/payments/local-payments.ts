import { join } from 'node:path';
import type { ApplicationOptions } from '../service/application.ts';
import { startWithTeardown, type Stoppable } from '../system/teardown.ts';
import { startPayments } from './payments.ts';

/** Payments for `serve`: the local test checkout, unless the user has given a Stripe key. */
export function startLocalPayments(
  serviceUrl: string,
  { dataDirectory, environment, onNotice }: Pick<ApplicationOptions, 'dataDirectory' | 'environment' | 'onNotice'>,
): Promise<Stoppable & { environment: NodeJS.ProcessEnv }> {
  if (environment.STRIPE_SECRET_KEY) return startWithTeardown(() => Promise.resolve({ environment: {} }));
  const webhookUrl = `${serviceUrl}/v1/billing/webhooks/stripe`;
  return startPayments({
    stateFile: join(dataDirectory, 'payments.json'),
    webhookUrl,
    hasManagedPayments: true,
    onNotice,
  });
}
