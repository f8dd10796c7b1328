import { setTimeout as sleep } from 'node:timers/promises';
import { SQS } from '@aws-sdk/client-sqs';
import { startQueues } from '#local';
import { MAX_RECEIVE_COUNT } from '../src/queues/queues.ts';

const credentials = { accessKeyId: 'LOCALTEST', secretAccessKey: 'secret' };
let queues, sqs, QueueUrl;

const client = (overrides = {}) =>
  new SQS({
    endpoint: queues.endpoint,
    region: 'us-east-1',
    credentials: { ...credentials, ...overrides },
    maxAttempts: 1,
  });
const send = (MessageBody, options = {}) => sqs.sendMessage({ QueueUrl, MessageBody, ...options });
const receive = async (options = {}) => (await sqs.receiveMessage({ QueueUrl, ...options })).Messages?.[0];

async function counts() {
  const { Attributes } = await sqs.getQueueAttributes({ QueueUrl, AttributeNames: ['All'] });
  return [Attributes.ApproximateNumberOfMessages, Attributes.ApproximateNumberOfMessagesNotVisible].map(Number);
}

beforeEach(async () => {
  queues = await startQueues({ credentials });
  sqs = client();
  QueueUrl = queues.urls.separation;
});

afterEach(() => queues.stop());

test('hides a received message until its visibility runs out, and counts it', async () => {
  await send('héllo <&>');
  expect(await counts()).toEqual([1, 0]);
  const first = await receive({ VisibilityTimeout: 600 });
  expect(first.Body).toBe('héllo <&>');
  expect(await counts()).toEqual([0, 1]);
  expect(await receive()).toBeUndefined();

  await sqs.changeMessageVisibility({ QueueUrl, ReceiptHandle: first.ReceiptHandle, VisibilityTimeout: 1 });
  const second = await receive({ WaitTimeSeconds: 20, MessageSystemAttributeNames: ['ApproximateReceiveCount'] });
  expect(second.Attributes.ApproximateReceiveCount).toBe('2');
  await sqs.deleteMessage({ QueueUrl, ReceiptHandle: second.ReceiptHandle });
  expect(await counts()).toEqual([0, 0]);
});

test('gives each waiting poll one message, delayed or not', async () => {
  const polls = [receive({ WaitTimeSeconds: 20 }), receive({ WaitTimeSeconds: 20 })];
  await send('later', { DelaySeconds: 1 });
  await send('now');
  expect((await Promise.all(polls)).map(({ Body }) => Body).sort()).toEqual(['later', 'now']);
});

test('ends an empty long poll after its wait', async () => {
  const before = Date.now();
  expect(await receive({ WaitTimeSeconds: 1 })).toBeUndefined();
  expect(Date.now() - before).toBeGreaterThanOrEqual(1000);
});

test('keeps a message from a poll that was aborted', async () => {
  const abortSignal = AbortSignal.timeout(300);
  await expect(sqs.receiveMessage({ QueueUrl, WaitTimeSeconds: 20 }, { abortSignal })).rejects.toThrow(/abort/i);
  await counts();
  await send('kept');
  await sleep(400);
  expect((await receive())?.Body).toBe('kept');
});

test.each(['separation', 'media'])(
  'moves a message that keeps coming back out of %s, and redrives it',
  async (name) => {
    QueueUrl = queues.urls[name];
    await send('poison');
    for (let count = 0; count < MAX_RECEIVE_COUNT; count++)
      expect(await receive({ VisibilityTimeout: 0 })).toBeDefined();
    expect(await receive()).toBeUndefined();

    const deadLetters = { QueueUrl: queues.urls[`${name}DeadLetter`], AttributeNames: ['All'] };
    const { Attributes } = await sqs.getQueueAttributes(deadLetters);
    expect(Attributes.ApproximateNumberOfMessages).toBe('1');
    await sqs.startMessageMoveTask({ SourceArn: Attributes.QueueArn });
    expect((await receive()).Body).toBe('poison');
  },
);

test('answers nobody who lacks the credentials', async () => {
  const forged = client({ secretAccessKey: 'other' }).sendMessage({ QueueUrl, MessageBody: 'x' });
  await expect(forged).rejects.toMatchObject({ name: 'SignatureDoesNotMatch' });
  const headers = { 'content-type': 'application/x-amz-json-1.0', 'x-amz-target': 'AmazonSQS.SendMessage' };
  const responses = [
    await fetch(queues.endpoint, { method: 'POST', headers, body: JSON.stringify({ QueueUrl, MessageBody: 'x' }) }),
    await fetch(queues.endpoint, { method: 'OPTIONS', headers: { origin: 'https://page.example' } }),
    await fetch(`${queues.endpoint}/_fauxqs/queues`),
  ];
  for (const response of responses) {
    expect([response.status, response.headers.get('access-control-allow-origin')]).toEqual([403, null]);
  }
  expect(await counts()).toEqual([0, 0]);
});

test('stops during a long poll and comes back at the same URLs', async () => {
  const poll = receive({ WaitTimeSeconds: 20 }).catch(() => 'cut off');
  await counts();
  await queues.stop();
  expect(await poll).toBe('cut off');
  queues = await startQueues({ credentials, port: queues.port });
  sqs = client();
  await send('again');
  expect((await receive()).Body).toBe('again');
});
