import { positiveInteger } from '#platform';

export const separateConfigShape = {
  SEPARATE_MAX_TRANSFERS: positiveInteger()
    .default(16)
    .describe('Files that one API process passes on to storage at once, for `POST /v1/separate`. More get 503.'),
  SEPARATE_SOURCE_SECONDS: positiveInteger()
    .max(3600)
    .default(120)
    .describe('How long fetching a `source_url` may take.'),
  SEPARATE_PROBE_SECONDS: positiveInteger()
    .max(3600)
    .default(150)
    .describe("How long `POST /v1/separate` waits for the probe. A proxy's idle limit must outlast both waits."),
};
