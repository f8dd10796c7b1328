import { join } from 'node:path';
import { z } from 'zod';
import { apiKeyLookup, Database, ensureUser, issueApiKey, migrate, postLedgerEntry } from '#platform';
import { LocalStackError, messageOf } from '../system/errors.ts';
import { readJsonIfPresent, writePrivateJson } from '../system/private-files.ts';
import { LOCAL_USERS, STARTING_CREDITS, type LocalUser } from './local-users.ts';

export interface LocalKeys {
  apiKey: string;
  adminApiKey: string;
}

const keysSchema = z.object({ api_key: z.string(), admin_api_key: z.string() });

/** Makes the user if need be, and returns a key that works: the kept one, or else a new one. */
async function provision(database: Database, user: LocalUser, keptKey: string | undefined): Promise<string> {
  const keyHolder = keptKey === undefined ? undefined : await apiKeyLookup(database)(keptKey);
  return database.transaction(async (transaction) => {
    const { id: userId } = await ensureUser(transaction, user);
    await transaction.user.update({ where: { id: userId }, data: { plan: 'paid' } });
    await postLedgerEntry(transaction, {
      userId,
      kind: 'grant',
      amount: STARTING_CREDITS,
      cause: `user:${userId}:local-start`,
      description: 'Starting credits',
    });
    if (keptKey && keyHolder?.id === userId) return keptKey;
    return (await issueApiKey(transaction, { userId, name: 'local.json', prefix: 'sk_test_' })).secret;
  });
}

/** Brings the schema up to date and makes sure of the two local users. The database holds only hashes of their keys. */
export async function prepareDatabase(databaseUrl: string, directory: string): Promise<LocalKeys> {
  await migrate(databaseUrl).catch((cause: unknown) => {
    throw new LocalStackError(`The database in ${directory} could not be migrated. ${messageOf(cause)}`, { cause });
  });
  const keysPath = join(directory, 'keys.json');
  // A damaged file is as good as a lost one.
  const kept = await readJsonIfPresent(keysPath, keysSchema).catch(() => undefined);
  const database = new Database({ DATABASE_URL: databaseUrl });
  try {
    const apiKey = await provision(database, LOCAL_USERS.user, kept?.api_key);
    const adminApiKey = await provision(database, LOCAL_USERS.admin, kept?.admin_api_key);
    await writePrivateJson(keysPath, { api_key: apiKey, admin_api_key: adminApiKey });
    return { apiKey, adminApiKey };
  } finally {
    await database.close();
  }
}
