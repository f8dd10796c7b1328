import { S3Client } from '@aws-sdk/client-s3';
import { awsClientOptions } from '../config/aws-client-options.ts';
import type { PlatformConfig } from '../config/platform-config.ts';

export function createS3Client(config: PlatformConfig, endpoint: string | undefined): S3Client {
  return new S3Client({
    ...awsClientOptions(config, 'S3'),
    endpoint,
    forcePathStyle: endpoint !== undefined,
    // The default adds checksums that presigned parts cannot carry and that many S3-compatible servers refuse.
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
  });
}
