import type { PlatformConfig } from './platform-config.ts';

interface AwsClientOptions {
  region: string;
  credentials?: { accessKeyId: string; secretAccessKey: string; sessionToken?: string };
  requestHandler: { connectionTimeout: number; socketTimeout: number };
}

export function awsClientOptions(config: PlatformConfig): AwsClientOptions {
  const { AWS_ACCESS_KEY_ID: accessKeyId, AWS_SECRET_ACCESS_KEY: secretAccessKey } = config;
  return {
    region: config.AWS_REGION,
    credentials:
      accessKeyId && secretAccessKey
        ? { accessKeyId, secretAccessKey, sessionToken: config.AWS_SESSION_TOKEN }
        : undefined,
    // The SDK waits for ever by default. The idle limit must outlast a 20 s long poll.
    requestHandler: { connectionTimeout: 5_000, socketTimeout: 60_000 },
  };
}
