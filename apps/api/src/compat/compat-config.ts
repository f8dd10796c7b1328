import { positiveInteger } from '#platform';

export const compatConfigShape = {
  COMPAT_MAX_TRANSFERS: positiveInteger()
    .default(200)
    .describe("Downloads and uploads of other services' clients that one API process relays at once, shared by user."),
};
