import {
  ChangeMessageVisibilityCommand,
  DeleteMessageCommand,
  GetQueueAttributesCommand,
  ReceiveMessageCommand,
  SendMessageBatchCommand,
  SQSClient,
} from '@aws-sdk/client-sqs';
import type { QueueName } from '#domain';
import { awsClientOptions } from '../config/aws-client-options.ts';
import type { PlatformConfig } from '../config/platform-config.ts';
import { callSignal } from '../runtime/call-scope.ts';

export interface ReceivedMessage {
  body: string;
  receipt: string;
}

export interface QueueDepth {
  visible: number;
  inFlight: number;
}

interface ReceiveOptions {
  limit: number;
  waitSeconds: number;
  visibilitySeconds: number;
  signal?: AbortSignal;
}

export const SQS_BATCH_LIMIT = 10;

/** A worker can do without SQS, so it must never wait long for it. */
const ANSWER_SECONDS = 5;

const answerLimit = (waitSeconds = 0): AbortSignal => AbortSignal.timeout((waitSeconds + ANSWER_SECONDS) * 1000);

/** One SQS queue. */
export class MessageQueue {
  readonly #client: SQSClient;
  readonly #url: string;

  constructor(client: SQSClient, url: string) {
    this.#client = client;
    this.#url = url;
  }

  async send(bodies: string[]): Promise<void> {
    for (let start = 0; start < bodies.length; start += SQS_BATCH_LIMIT) {
      const Entries = bodies
        .slice(start, start + SQS_BATCH_LIMIT)
        .map((MessageBody, index) => ({ Id: String(index), MessageBody }));
      const { Failed = [] } = await this.#client.send(new SendMessageBatchCommand({ QueueUrl: this.#url, Entries }));
      if (Failed[0]) throw new Error(`SQS refused ${Failed.length} messages: ${Failed[0].Code ?? 'no reason given'}.`);
    }
  }

  async receive({ limit, waitSeconds, visibilitySeconds, signal }: ReceiveOptions): Promise<ReceivedMessage[]> {
    const command = new ReceiveMessageCommand({
      QueueUrl: this.#url,
      MaxNumberOfMessages: limit,
      WaitTimeSeconds: waitSeconds,
      VisibilityTimeout: visibilitySeconds,
    });
    const limits = AbortSignal.any([answerLimit(waitSeconds), ...(signal ? [signal] : [])]);
    const { Messages = [] } = await this.#client.send(command, { abortSignal: callSignal(limits) });
    return Messages.map(({ Body = '', ReceiptHandle = '' }) => ({ body: Body, receipt: ReceiptHandle }));
  }

  async keepHidden({ receipt }: ReceivedMessage, seconds: number): Promise<void> {
    await this.#client.send(
      new ChangeMessageVisibilityCommand({ QueueUrl: this.#url, ReceiptHandle: receipt, VisibilityTimeout: seconds }),
      { abortSignal: answerLimit() },
    );
  }

  async delete({ receipt }: ReceivedMessage): Promise<void> {
    await this.#client.send(new DeleteMessageCommand({ QueueUrl: this.#url, ReceiptHandle: receipt }), {
      abortSignal: answerLimit(),
    });
  }

  /** Approximate: on AWS the counts can lag by a minute. */
  async depth(signal?: AbortSignal): Promise<QueueDepth> {
    const command = new GetQueueAttributesCommand({
      QueueUrl: this.#url,
      AttributeNames: ['ApproximateNumberOfMessages', 'ApproximateNumberOfMessagesNotVisible'],
    });
    const { Attributes = {} } = await this.#client.send(command, { abortSignal: callSignal(signal) });
    return {
      visible: Number(Attributes.ApproximateNumberOfMessages ?? 0),
      inFlight: Number(Attributes.ApproximateNumberOfMessagesNotVisible ?? 0),
    };
  }
}

export class MessageQueues {
  readonly #client: SQSClient;
  readonly #urls: Record<QueueName, string>;

  constructor(config: PlatformConfig) {
    this.#client = new SQSClient({ ...awsClientOptions(config, 'SQS'), endpoint: config.SQS_ENDPOINT });
    this.#urls = { separation: config.SQS_SEPARATION_QUEUE_URL, media: config.SQS_MEDIA_QUEUE_URL };
  }

  named(name: QueueName): MessageQueue {
    return this.at(this.#urls[name]);
  }

  at(url: string): MessageQueue {
    return new MessageQueue(this.#client, url);
  }

  close(): void {
    this.#client.destroy();
  }
}
