import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { z } from 'zod';
import { readOrCreateJson } from '../system/private-files.ts';

const keySchema = z.object({ secret: z.string() });

/** A file of its own, since deleting sessions.json must only sign people out. It is still read if the user brings a key. */
export async function webhookKeySettings(
  dataDirectory: string,
  settings: NodeJS.ProcessEnv,
): Promise<NodeJS.ProcessEnv> {
  const { secret } = await readOrCreateJson(join(dataDirectory, 'webhooks.json'), keySchema, () => ({
    secret: randomBytes(32).toString('base64url'),
  }));
  return {
    ...(!settings.WEBHOOK_ENCRYPTION_SECRET && { WEBHOOK_ENCRYPTION_SECRET: secret }),
    WEBHOOK_ENCRYPTION_EXTRA_SECRETS: [secret, settings.WEBHOOK_ENCRYPTION_EXTRA_SECRETS].filter(Boolean).join(),
  };
}
