import { positiveInteger } from '#platform';

export const separateConfigShape = {
  SEPARATE_MAX_TRANSFERS: positiveInteger()
    .default(16)
    .describe(
      'Files that one API process passes on to storage at once, for `POST /v1/separate`. They are shared by user, paid plans first.',
    ),
  SEPARATE_MIN_BYTES_PER_SECOND: positiveInteger()
    .default(8192)
    .describe('A file on its way through the API that falls a minute behind this pace gets 408.'),
  SEPARATE_SOURCE_SECONDS: positiveInteger()
    .max(3600)
    .default(120)
    .describe('How long fetching a `source_url` may take.'),
  SEPARATE_PROBE_SECONDS: positiveInteger()
    .max(3600)
    .default(150)
    .describe("How long `POST /v1/separate` waits for the probe. A proxy's idle limit must outlast both waits."),
};
