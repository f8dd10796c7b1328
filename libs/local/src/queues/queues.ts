import { hash } from 'node:crypto';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { AwsError } from '../aws/aws-error.ts';
import { parseRequest, readDocument } from '../aws/aws-request.ts';
import { REGION, verifySignature, type AwsCredentials } from '../aws/signature.ts';
import { closeServer, listenOnLoopback, loopbackUrl } from '../system/loopback.ts';
import { startWithTeardown, type Stoppable } from '../system/teardown.ts';
import { JSON_PROTOCOL, SqsEmulator, type SqsReply } from './sqs-emulator.ts';

export interface QueuesOptions {
  credentials: AwsCredentials;
  port?: number;
}

export interface LocalQueues extends Stoppable {
  endpoint: string;
  port: number;
  urls: Record<'separation' | 'media' | 'separationDeadLetter' | 'mediaDeadLetter', string>;
}

/** The only account that fauxqs knows. */
const ACCOUNT = '000000000000';
export const MAX_RECEIVE_COUNT = 10;

const deadLetterName = (name: string): string => `${name}-dead-letter`;

async function createQueuePair(emulator: SqsEmulator, name: string): Promise<void> {
  const deadLetterTargetArn = `arn:aws:sqs:${REGION}:${ACCOUNT}:${deadLetterName(name)}`;
  const RedrivePolicy = JSON.stringify({ deadLetterTargetArn, maxReceiveCount: MAX_RECEIVE_COUNT });
  for (const input of [{ QueueName: deadLetterName(name) }, { QueueName: name, Attributes: { RedrivePolicy } }]) {
    const { statusCode, body } = await emulator.call('AmazonSQS.CreateQueue', JSON.stringify(input));
    if (statusCode !== 200) throw new Error(`The queue ${input.QueueName} could not be created: ${body}`);
  }
}

async function answer(
  emulator: SqsEmulator,
  credentials: AwsCredentials,
  message: IncomingMessage,
  response: ServerResponse,
): Promise<SqsReply> {
  const hungUp = new AbortController();
  response.once('close', () => hungUp.abort());
  try {
    const request = parseRequest(message);
    const payload = await readDocument(message);
    verifySignature(request, 'sqs', credentials, hash('sha256', payload));
    return await emulator.call(request.header('x-amz-target') ?? '', payload.toString(), hungUp.signal);
  } catch (error) {
    const { status, code, message: text } = AwsError.from(error);
    return { statusCode: status, headers: {}, body: JSON.stringify({ __type: code, message: text }) };
  }
}

/** Starts SQS on loopback with the two work queues and their dead-letter queues. Messages are held in memory. */
export function startQueues({ credentials, port: wantedPort }: QueuesOptions): Promise<LocalQueues> {
  return startWithTeardown(async (teardown) => {
    const emulator = await SqsEmulator.create();
    teardown.add(() => emulator.close());
    for (const name of ['separation', 'media']) await createQueuePair(emulator, name);

    const server = createServer({ keepAliveTimeout: 0 }, (message, response) => {
      void answer(emulator, credentials, message, response).then(({ statusCode, headers, body }) => {
        response.writeHead(statusCode, { ...headers, 'content-type': JSON_PROTOCOL }).end(body);
      });
    });
    const port = await listenOnLoopback(server, wantedPort);
    teardown.add(() => closeServer(server));

    const endpoint = loopbackUrl(port);
    const urlOf = (name: string): string => `${endpoint}/${ACCOUNT}/${name}`;
    const urls = {
      separation: urlOf('separation'),
      media: urlOf('media'),
      separationDeadLetter: urlOf(deadLetterName('separation')),
      mediaDeadLetter: urlOf(deadLetterName('media')),
    };
    return { endpoint, port, urls };
  });
}
