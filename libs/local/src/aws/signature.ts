import { createHmac, hash, timingSafeEqual } from 'node:crypto';
import { AwsError } from './aws-error.ts';
import type { AwsRequest } from './aws-request.ts';

export const REGION = 'us-east-1';

export interface AwsCredentials {
  accessKeyId: string;
  secretAccessKey: string;
}

const ALGORITHM = 'AWS4-HMAC-SHA256';
const MAX_SKEW_MS = 15 * 60 * 1000;
const MAX_EXPIRY_SECONDS = 7 * 24 * 60 * 60;
const AUTHORIZATION = /^AWS4-HMAC-SHA256 Credential=([^,]+), ?SignedHeaders=([^,]+), ?Signature=(\w+)$/;

/** What a request says about its own signature. */
interface Claim {
  credential: string;
  signedHeaders: string;
  signature: string;
  timestamp: string;
}

/** The age of a timestamp such as 20260131T235959Z. */
function ageMs(timestamp: string): number {
  const parts = /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)Z$/;
  const time = parts.test(timestamp) ? Date.parse(timestamp.replace(parts, '$1-$2-$3T$4:$5:$6Z')) : NaN;
  if (Number.isNaN(time)) throw new AwsError('AccessDenied', 'The request has no valid X-Amz-Date.');
  return Date.now() - time;
}

function claimInHeader(request: AwsRequest, authorization: string): Claim {
  const [, credential, signedHeaders, signature] = AUTHORIZATION.exec(authorization) ?? [];
  if (!credential || !signedHeaders || !signature) {
    throw new AwsError('AuthorizationHeaderMalformed', `The Authorization header is not a valid ${ALGORITHM} one.`);
  }
  const timestamp = request.header('x-amz-date') ?? '';
  if (Math.abs(ageMs(timestamp)) > MAX_SKEW_MS) {
    throw new AwsError('RequestTimeTooSkewed', 'The request time is more than 15 minutes from the current time.');
  }
  return { credential, signedHeaders, signature, timestamp };
}

function claimInQuery({ query }: AwsRequest): Claim {
  const required = (name: string): string => {
    const value = query.get(name);
    if (!value) throw new AwsError('AuthorizationQueryParametersError', `The signed URL lacks ${name}.`);
    return value;
  };
  const expirySeconds = Number(required('X-Amz-Expires'));
  if (required('X-Amz-Algorithm') !== ALGORITHM || !(expirySeconds >= 0 && expirySeconds <= MAX_EXPIRY_SECONDS)) {
    throw new AwsError('AuthorizationQueryParametersError', `A URL must use ${ALGORITHM} and expire within a week.`);
  }
  const timestamp = required('X-Amz-Date');
  const age = ageMs(timestamp);
  if (age > expirySeconds * 1000) throw new AwsError('AccessDenied', 'Request has expired');
  if (age < -MAX_SKEW_MS) throw new AwsError('AccessDenied', 'Request is not valid yet');
  return {
    credential: required('X-Amz-Credential'),
    signedHeaders: required('X-Amz-SignedHeaders'),
    signature: required('X-Amz-Signature'),
    timestamp,
  };
}

function readClaim(request: AwsRequest): Claim {
  const authorization = request.header('authorization');
  const presigned = request.query.has('X-Amz-Algorithm');
  if (authorization && presigned) {
    throw new AwsError('InvalidArgument', 'A signed URL must be used without an Authorization header.');
  }
  if (authorization) return claimInHeader(request, authorization);
  if (presigned) return claimInQuery(request);
  throw new AwsError('AccessDenied', 'Access Denied');
}

const uriEncode = (text: string): string =>
  encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);

function canonicalRequest(request: AwsRequest, signedHeaders: string, payloadHash: string): string {
  const query = [...request.query]
    .filter(([name]) => name !== 'X-Amz-Signature')
    // A space sorts before every encoded character, which orders by name and then by value.
    .map(([name, value]) => `${uriEncode(name)} ${uriEncode(value)}`)
    .sort()
    .map((pair) => pair.replace(' ', '='));
  const headers = signedHeaders
    .split(';')
    .map((name) => `${name}:${(request.header(name) ?? '').trim().replace(/\s+/g, ' ')}\n`);
  const path = request.path.split('/').map(uriEncode).join('/');
  return [request.method, path, query.join('&'), headers.join(''), signedHeaders, payloadHash].join('\n');
}

/** Checks a Signature Version 4, in the header or the query, and throws the error that S3 would answer with. */
export function verifySignature(
  request: AwsRequest,
  service: 's3' | 'sqs',
  credentials: AwsCredentials,
  payloadHash: string,
): void {
  const { credential, signedHeaders, signature, timestamp } = readClaim(request);
  const scope = [timestamp.slice(0, 8), REGION, service, 'aws4_request'];
  if (!credential.startsWith(`${credentials.accessKeyId}/`)) {
    throw new AwsError('InvalidAccessKeyId', 'The access key is not known here.');
  }
  if (credential !== [credentials.accessKeyId, ...scope].join('/')) {
    throw new AwsError('AuthorizationHeaderMalformed', `The credential scope must be ${scope.join('/')}.`);
  }
  const signed = signedHeaders.split(';');
  const unsigned = Object.keys(request.message.headers).find(
    (name) => (name === 'host' || name.startsWith('x-amz-')) && !signed.includes(name),
  );
  if (unsigned) throw new AwsError('AccessDenied', `The header ${unsigned} is present but not signed.`);

  const canonicalHash = hash('sha256', canonicalRequest(request, signedHeaders, payloadHash));
  const stringToSign = [ALGORITHM, timestamp, scope.join('/'), canonicalHash].join('\n');
  const expected = [...scope, stringToSign].reduce<Buffer>(
    (key, text) => createHmac('sha256', key).update(text).digest(),
    Buffer.from(`AWS4${credentials.secretAccessKey}`),
  );
  if (!/^[0-9a-f]{64}$/.test(signature) || !timingSafeEqual(expected, Buffer.from(signature, 'hex'))) {
    throw new AwsError('SignatureDoesNotMatch', 'The signature does not match the request.');
  }
}
