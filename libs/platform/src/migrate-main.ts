// The migration task of a deployment: it needs DATABASE_URL and nothing else.
import { loadConfig } from './config/load-config.ts';
import { platformConfigSchema } from './config/platform-config.ts';
import { migrate } from './database/migrate.ts';
import { describeError } from './logging/logger.ts';

try {
  const { DATABASE_URL } = loadConfig(platformConfigSchema.pick({ DATABASE_URL: true }), process.env);
  const applied = await migrate(DATABASE_URL);
  console.log(applied.length > 0 ? `Applied: ${applied.join(', ')}` : 'The database is up to date.');
} catch (error) {
  console.error(describeError(error));
  process.exitCode = 1;
}
