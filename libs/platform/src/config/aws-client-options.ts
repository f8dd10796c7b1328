import { ConfigError } from './load-config.ts';
import type { PlatformConfig } from './platform-config.ts';

interface Credentials {
  accessKeyId: string;
  secretAccessKey: string;
  sessionToken?: string;
}

interface AwsClientOptions {
  region: string;
  credentials?: Credentials;
  requestHandler: object;
}

type Service = 'S3' | 'SQS';

/**
 * The SDK's pool has 50 sockets, and a wait for one counts as a failure to connect, so a few slow transfers would fail
 * every other call. Transfers are counted where they start instead.
 */
const SOCKET_POOL = { maxSockets: Infinity, maxFreeSockets: 50 };

export function awsClientOptions(config: PlatformConfig, service: Service): AwsClientOptions {
  return {
    region: (service === 'S3' ? config.S3_REGION : undefined) ?? config.AWS_REGION,
    credentials: ownCredentials(config, service) ?? sharedCredentials(config),
    requestHandler: {
      // The SDK waits for ever by default. The idle limit must outlast a 20 s long poll.
      connectionTimeout: 5_000,
      socketTimeout: 60_000,
      httpAgent: SOCKET_POOL,
      httpsAgent: SOCKET_POOL,
    },
  };
}

function ownCredentials(config: PlatformConfig, service: Service): Credentials | undefined {
  const [id, secret] = [`${service}_ACCESS_KEY_ID`, `${service}_SECRET_ACCESS_KEY`] as const;
  const { [id]: accessKeyId, [secret]: secretAccessKey } = config;
  if (accessKeyId && secretAccessKey) return { accessKeyId, secretAccessKey };
  if (accessKeyId ?? secretAccessKey) throw new ConfigError(`Set both ${id} and ${secret}, or neither.`);
  return undefined;
}

function sharedCredentials(config: PlatformConfig): Credentials | undefined {
  const { AWS_ACCESS_KEY_ID: accessKeyId, AWS_SECRET_ACCESS_KEY: secretAccessKey } = config;
  return accessKeyId && secretAccessKey
    ? { accessKeyId, secretAccessKey, sessionToken: config.AWS_SESSION_TOKEN }
    : undefined;
}
