import type { z } from 'zod';
import type { PlatformConfig } from '#platform';

/** A setting, and what it must be. Never quote the value: it may be a secret. */
export type ProductionFault<Config> = [setting: keyof Config & string, demand: string];

export type ProductionRule<Config> = (config: Config) => Iterable<ProductionFault<Config>>;

const MIN_SECRET_LENGTH = 32;
const MIN_DISTINCT_CHARACTERS = 8;
const PLACEHOLDER = /change.?(me|this)|replace.?(me|this)|placeholder|example|password|secret|develop|insecure/i;
const REPEATED = /^(.+)\1+$/s;
const LOOPBACK_HOST = /(^|\.)localhost\.?$|^127\.[\d.]+$|^0\.0\.0\.0$|^\[::1?\]$|^\[::ffff:7f\w\w:\w+\]$/;

/** A refinement for the configuration's schema, so that these faults are reported like any other. */
export function enforceInProduction<Config extends PlatformConfig>(
  rules: ProductionRule<Config>[],
): (config: Config, context: z.RefinementCtx) => void {
  return (config, context) => {
    // Rules may rely on each setting being well formed.
    if (config.STEMHOUSE_ENV !== 'production' || context.issues.length > 0) return;
    for (const [setting, demand] of rules.flatMap((rule) => [...rule(config)])) {
      context.addIssue({ code: 'custom', path: [setting], message: `in production, ${demand}` });
    }
  };
}

/** Randomness cannot be seen in one value. This catches what people type or leave in place of it. */
export function isStrongSecret(secret: string): boolean {
  return (
    secret.length >= MIN_SECRET_LENGTH &&
    new Set(secret).size >= MIN_DISTINCT_CHARACTERS &&
    !PLACEHOLDER.test(secret) &&
    !REPEATED.test(secret)
  );
}

export function isPublicHttps(url: string): boolean {
  const { protocol, hostname } = new URL(url);
  return protocol === 'https:' && !LOOPBACK_HOST.test(hostname);
}
