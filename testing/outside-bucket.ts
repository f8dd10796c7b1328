import { randomBytes } from 'node:crypto';
import { type BucketLocationConstraint, S3 } from '@aws-sdk/client-s3';
import { ObjectStorage, type PlatformConfig } from '#platform';

export type S3Server = Record<'S3_ENDPOINT' | 'S3_REGION' | 'S3_ACCESS_KEY_ID' | 'S3_SECRET_ACCESS_KEY', string>;

export interface OutsideBucket {
  environment: S3Server & { S3_BUCKET: string };
  remove: () => Promise<void>;
}

/** Only `npm run check:s3` sets it, so the S3 settings in someone's shell never lead a test to their server. */
export const SERVER_VARIABLE = 'STEMHOUSE_TEST_S3';

/** A new bucket on the server that is being checked, if one is. Tests list and empty whole buckets, so none is shared. */
export async function createOutsideBucket(): Promise<OutsideBucket | undefined> {
  const given = process.env[SERVER_VARIABLE];
  if (!given) return undefined;
  const server = JSON.parse(given) as S3Server;
  const Bucket = `stemhouse-check-${randomBytes(6).toString('hex')}`;
  const s3 = new S3({
    endpoint: server.S3_ENDPOINT,
    region: server.S3_REGION,
    credentials: { accessKeyId: server.S3_ACCESS_KEY_ID, secretAccessKey: server.S3_SECRET_ACCESS_KEY },
    forcePathStyle: true,
  });
  // S3 refuses to be told its first region.
  const LocationConstraint = server.S3_REGION as BucketLocationConstraint;
  const place = server.S3_REGION === 'us-east-1' ? undefined : { LocationConstraint };
  await s3.createBucket({ Bucket, CreateBucketConfiguration: place });

  const environment = { ...server, S3_BUCKET: Bucket };
  const remove = async (): Promise<void> => {
    const storage = new ObjectStorage(environment as PlatformConfig);
    try {
      await storage.deletePrefix('');
      await s3.deleteBucket({ Bucket });
    } finally {
      storage.close();
      s3.destroy();
    }
  };
  return { environment, remove };
}
