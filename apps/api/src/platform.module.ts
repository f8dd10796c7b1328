import { type DynamicModule, Inject, Module, type OnApplicationShutdown } from '@nestjs/common';
import { Registry } from 'prom-client';
import { Database, LinkSigner, type Logger, MessageQueues, ObjectStorage } from '#platform';
import { API_CONFIG, type ApiConfig } from './api-config.ts';

const LOGGER = Symbol('Logger');

export const InjectLogger = (): ParameterDecorator => Inject(LOGGER);

/** Gives every feature the configuration, the logger and the clients of the outside services. */
@Module({})
export class PlatformModule implements OnApplicationShutdown {
  constructor(
    private readonly database: Database,
    private readonly storage: ObjectStorage,
    private readonly queues: MessageQueues,
  ) {}

  static with(config: ApiConfig, logger: Logger): DynamicModule {
    const providers = [
      { provide: API_CONFIG, useValue: config },
      { provide: LOGGER, useValue: logger },
      { provide: Database, useValue: new Database(config) },
      { provide: ObjectStorage, useValue: new ObjectStorage(config) },
      { provide: LinkSigner, useValue: new LinkSigner(config) },
      { provide: MessageQueues, useValue: new MessageQueues(config) },
      { provide: Registry, useValue: new Registry() },
    ];
    return { module: PlatformModule, global: true, providers, exports: providers };
  }

  async onApplicationShutdown(): Promise<void> {
    this.storage.close();
    this.queues.close();
    await this.database.close();
  }
}
