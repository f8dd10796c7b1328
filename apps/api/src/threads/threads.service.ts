import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { Database } from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import { Thread } from './thread.ts';
import { Turns } from './turns.ts';

/** Keeps long computations off the event loop, and shares the time for them between users. */
@Injectable()
export class ThreadsService implements OnApplicationShutdown {
  private readonly threads: Thread[];
  private readonly turns: Turns<Thread>;

  constructor(
    @InjectConfig() config: ApiConfig,
    private readonly database: Database,
  ) {
    this.threads = Array.from({ length: config.API_THREADS }, () => new Thread());
    this.turns = new Turns(this.threads, config.API_THREAD_SECONDS_PER_MINUTE);
  }

  /** Load a large input inside `work`, so that waiting requests hold no memory. Hold no lock while waiting. */
  async inTurn<Result>(userId: string, work: (thread: Thread) => Promise<Result>): Promise<Result> {
    const { plan } = await this.database.client.user.findUniqueOrThrow({
      where: { id: userId },
      select: { plan: true },
    });
    return this.turns.take(userId, work, plan);
  }

  async onApplicationShutdown(): Promise<void> {
    await Promise.all(this.threads.map((thread) => thread.stop()));
  }
}
