import { GetObjectCommand, UploadPartCommand } from '@aws-sdk/client-s3';
import { getSignedUrl } from '@aws-sdk/s3-request-presigner';
import * as fc from 'fast-check';
import { LinkSigner } from './link-signer.ts';
import { createS3Client } from './s3-client.ts';

// Signing is arithmetic: nothing here opens a connection.
const account = { AWS_REGION: 'eu-west-1', AWS_ACCESS_KEY_ID: 'id', AWS_SECRET_ACCESS_KEY: 'secret' };

function parts(link) {
  const { origin, pathname, searchParams } = new URL(link);
  return { address: origin + pathname, query: Object.fromEntries(searchParams) };
}

describe.each([
  ['AWS', { ...account, S3_BUCKET: 'stems', AWS_SESSION_TOKEN: 'a+b/c=' }],
  ['AWS with a dotted bucket', { ...account, S3_BUCKET: 'stems.example' }],
  [
    'a key and a region for storage alone',
    { ...account, S3_BUCKET: 'stems', S3_REGION: 'us-west-2', S3_ACCESS_KEY_ID: 'own', S3_SECRET_ACCESS_KEY: 'own' },
  ],
  ['a compatible server', { ...account, S3_BUCKET: 'stems', S3_ENDPOINT: 'http://127.0.0.1:9000' }],
])('links for %s', (_name, config) => {
  const signer = new LinkSigner(config);
  const client = createS3Client(config, config.S3_ENDPOINT);
  // The SDK adds a label for its own bookkeeping, which S3 ignores.
  client.middlewareStack.add((next) => (args) => (delete args.request.query['x-id'], next(args)), { step: 'build' });
  const signedBySdk = async (command, { expiresAt }) =>
    parts(await getSignedUrl(client, command, { expiresIn: 60, signingDate: new Date(expiresAt - 60_000) }));

  it("equal the SDK's own for any download name", () =>
    fc.assert(
      fc.asyncProperty(fc.string({ unit: 'grapheme', minLength: 1 }), async (filename) => {
        const link = await signer.signDownload({ key: 'outputs/a b/c.wav', filename, disposition: 'attachment' }, 60);
        const ResponseContentDisposition = parts(link.url).query['response-content-disposition'];
        expect(ResponseContentDisposition).toMatch(/^attachment; filename=[\x20-\x7e]+$/);
        const input = { Bucket: config.S3_BUCKET, Key: 'outputs/a b/c.wav', ResponseContentDisposition };
        expect(parts(link.url)).toEqual(await signedBySdk(new GetObjectCommand(input), link));
      }),
      { seed: 1, numRuns: 25 },
    ));

  it("equal the SDK's own for a part, with its length signed", async () => {
    const link = await signer.signPart({ key: 'k', storageUploadId: 'u+1', partNumber: 2, sizeBytes: 5 }, 60);
    const input = { Bucket: config.S3_BUCKET, Key: 'k', UploadId: 'u+1', PartNumber: 2, ContentLength: 5 };
    expect(parts(link.url)).toEqual(await signedBySdk(new UploadPartCommand(input), link));
    expect(parts(link.url).query['X-Amz-SignedHeaders']).toBe('content-length;host');
  });
});
