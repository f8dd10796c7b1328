import { S3Client } from '@aws-sdk/client-s3';
import { awsClientOptions } from '../config/aws-client-options.ts';
import type { PlatformConfig } from '../config/platform-config.ts';

const ignore = (): void => undefined;
/** With none, the SDK writes to the console about each broken stream, in the middle of our JSON log. */
const SILENT_LOGGER = { debug: ignore, info: ignore, warn: ignore, error: ignore };

export function createS3Client(config: PlatformConfig, endpoint: string | undefined): S3Client {
  return new S3Client({
    ...awsClientOptions(config, 'S3'),
    endpoint,
    logger: SILENT_LOGGER,
    forcePathStyle: endpoint !== undefined,
    // The default adds checksums that presigned parts cannot carry and that many S3-compatible servers refuse.
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
  });
}
