import { z } from 'zod';
import { httpUrl, positiveInteger } from '#platform';

export const accountConfigShape = {
  TERMS_URL: httpUrl().optional().describe('Your terms of service, which the web app links to.'),
  PRIVACY_URL: httpUrl().optional().describe('Your privacy policy, likewise.'),
  SUPPORT_URL: z
    .url({ protocol: /^(https?|mailto)$/, error: 'must be a web address, or one such as mailto:help@example.com' })
    .optional()
    .describe('Where customers get help: a page, or a `mailto:` address. Production warns without these three.'),
  DATA_DOWNLOADS_PER_HOUR: positiveInteger()
    .default(10)
    .describe("How often one user may download their account's data."),
};
