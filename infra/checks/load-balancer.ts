import { z } from 'zod';
import { KEEP_ALIVE_SECONDS } from '../../apps/api/src/http/idle-connections.ts';
import { type Plan, resourcesOf } from '../terraform/plan.ts';
import { asNumber } from '../terraform/values.ts';
import type { Container } from './containers.ts';
import type { SettingSchemas } from './settings.ts';

/** One request can wait for each in turn without sending a byte. */
const SILENT_WAITS = ['SEPARATE_SOURCE_SECONDS', 'SEPARATE_PROBE_SECONDS'];

export function* checkIdleLimit(plan: Plan, tasks: Container[], schemas: SettingSchemas): Iterable<string> {
  const environment = tasks.find(({ ports }) => ports.length > 0)?.environment ?? {};
  const silentSeconds = SILENT_WAITS.map((name) =>
    Number(z.parse(schemas.api.shape[name] as z.ZodType, environment[name])),
  ).reduce((sum, seconds) => sum + seconds);
  for (const { place, values } of resourcesOf(plan, 'aws_lb')) {
    const seconds = asNumber(values.idle_timeout ?? 60);
    if (seconds <= silentSeconds || seconds >= KEEP_ALIVE_SECONDS) {
      yield `${place}: idle_timeout must be between the API's longest silence, ${silentSeconds} s, and its keep-alive, ${KEEP_ALIVE_SECONDS} s.`;
    }
  }
}
