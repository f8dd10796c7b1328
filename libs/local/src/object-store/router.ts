import type { IncomingMessage } from 'node:http';
import { AwsError } from '../aws/aws-error.ts';
import { parseRequest } from '../aws/aws-request.ts';
import { REGION, verifySignature, type AwsCredentials } from '../aws/signature.ts';
import {
  abortUpload,
  completeUpload,
  copyPart,
  createUpload,
  listParts,
  listUploads,
  uploadPart,
} from './multipart-operations.ts';
import { deleteObject, deleteObjects, getObject, listObjects, putObject } from './object-operations.ts';
import { xmlReply, type Bucket, type Operation, type S3Reply, type S3Request } from './operation.ts';
import { UNSIGNED_PAYLOAD } from './payload.ts';

const MAX_KEY_BYTES = 1024;

const OPERATIONS: Partial<Record<string, Operation>> = {
  'HEAD bucket': () => ({ headers: { 'x-amz-bucket-region': REGION } }),
  'GET bucket?list-type': listObjects,
  'GET bucket?uploads': listUploads,
  'POST bucket?delete': deleteObjects,
  'HEAD object': getObject,
  'GET object': getObject,
  'PUT object': putObject,
  'DELETE object': deleteObject,
  'POST object?uploads': createUpload,
  'PUT object?partNumber&uploadId': uploadPart,
  'PUT object?partNumber&uploadId&copy': copyPart,
  'GET object?uploadId': listParts,
  'POST object?uploadId': completeUpload,
  'DELETE object?uploadId': abortUpload,
};

/** Parameters that adjust an operation. Any other selects one, so `PUT ?tagging` is never taken for an upload. */
const OPTION = /^(x-|response-|max-)|-marker$|^(prefix|delimiter|continuation-token|start-after)$/i;

function findOperation({ method, key, query, header }: S3Request): Operation {
  const selectors = [...query.keys()].filter((name) => !OPTION.test(name)).sort();
  if (header('x-amz-copy-source')) selectors.push('copy');
  if (method !== 'GET' && method !== 'HEAD' && (header('if-match') ?? header('if-none-match'))) selectors.push('if');
  const name = `${method} ${key ? 'object' : 'bucket'}${selectors.length > 0 ? '?' : ''}${selectors.join('&')}`;
  const operation = OPERATIONS[name];
  if (!operation) throw new AwsError('NotImplemented', `The local object store does not implement ${name}.`);
  return operation;
}

function preflight({ headers }: IncomingMessage): S3Reply {
  return {
    headers: {
      'access-control-allow-methods': 'GET, HEAD, PUT',
      'access-control-allow-headers': headers['access-control-request-headers'] ?? '',
      'access-control-max-age': '3600',
    },
  };
}

/** Authenticates a path-style S3 request and runs it. Never rejects: a failure is a reply too. */
export async function route(bucket: Bucket, credentials: AwsCredentials, message: IncomingMessage): Promise<S3Reply> {
  if (message.method === 'OPTIONS') return preflight(message);
  try {
    const parsed = parseRequest(message);
    verifySignature(parsed, 's3', credentials, parsed.header('x-amz-content-sha256') ?? UNSIGNED_PAYLOAD);
    const [, bucketName, ...keyParts] = parsed.path.split('/');
    const request = { ...parsed, key: keyParts.join('/') };
    if (bucketName !== bucket.name) throw new AwsError('NoSuchBucket', 'The specified bucket does not exist');
    if (Buffer.byteLength(request.key) > MAX_KEY_BYTES) throw new AwsError('KeyTooLongError', 'Your key is too long');
    return await findOperation(request)(bucket, request);
  } catch (error) {
    const { status, code, message: text } = AwsError.from(error);
    return { ...xmlReply('Error', { Code: code, Message: text }), status };
  }
}
