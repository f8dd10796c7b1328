import type { Database } from '#platform';

/** Adds to the count of a key's fixed window, which all replicas share. Opens a new window if the last has ended. */
export async function addToWindow(
  database: Database,
  key: string,
  amount: number,
  windowSeconds: number,
): Promise<{ drawn: number; leftMs: number }> {
  // Only Postgres's clock decides, so replicas need not agree on the time.
  const [window] = await database.client.$queryRaw<[{ drawn: number; leftMs: number }]>`
    INSERT INTO rate_windows AS held (key, drawn, ends_at)
    VALUES (${key}, ${amount}::int, now() + make_interval(secs => ${windowSeconds}::int))
    ON CONFLICT (key) DO UPDATE SET
      drawn = excluded.drawn + CASE WHEN held.ends_at > now() THEN held.drawn ELSE 0 END,
      ends_at = CASE WHEN held.ends_at > now() THEN held.ends_at ELSE excluded.ends_at END
    RETURNING drawn::float8 AS drawn, (extract(epoch FROM ends_at - now()) * 1000)::float8 AS "leftMs"`;
  return window;
}

/** Takes one from a small allowance, at the cost of a query. For what is far dearer than that. */
export async function drawAllowance(
  database: Database,
  key: string,
  limit: number,
  windowSeconds: number,
): Promise<{ allowed: boolean; retryAfterSeconds: number }> {
  const { drawn, leftMs } = await addToWindow(database, key, 1, windowSeconds);
  return { allowed: drawn <= limit, retryAfterSeconds: Math.max(1, Math.ceil(leftMs / 1000)) };
}
