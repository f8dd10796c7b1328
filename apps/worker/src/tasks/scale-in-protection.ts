import { z } from 'zod';
import { BackgroundLoop, type Logger } from '#platform';

interface ProtectionOptions {
  /** Of the ECS agent. */
  agentUrl: string;
  logger: Logger;
  checkMs?: number;
  renewalMs?: number;
}

/** Protection lapses by itself, so a worker that hangs cannot hold up a release for long. */
const PROTECTION_MINUTES = 10;
const AGENT_TIMEOUT_MS = 10_000;

/** The agent answers 200 even when ECS refuses, with `failure` in place of `protection`. */
const answerSchema = z.object({ protection: z.object({ ProtectionEnabled: z.boolean() }) });

/**
 * Asks ECS not to stop this worker for a scale-in or a release while it has a task. No task waits for the answer: if
 * it is refused and the worker is stopped, the task is handed back like any other.
 */
export class ScaleInProtection {
  readonly #stateUrl: string;
  readonly #renewalMs: number;
  readonly #loop: BackgroundLoop;
  #tasks = 0;
  /** When protection was last granted, for as long as it is held. */
  #grantedAt: number | undefined;

  constructor({ agentUrl, logger, checkMs = 5_000, renewalMs = 180_000 }: ProtectionOptions) {
    this.#stateUrl = `${agentUrl}/task-protection/v1/state`;
    this.#renewalMs = renewalMs;
    this.#loop = new BackgroundLoop({
      name: 'scale-in protection',
      intervalMs: checkMs,
      logger,
      step: () => this.#step(),
    });
  }

  /** Returns the way to let go. That waits for the next check, so that a run of short tasks does not call ECS twice for each. */
  hold(): () => void {
    this.#tasks++;
    if (this.#grantedAt === undefined) this.#loop.nudge();
    return () => {
      this.#tasks--;
    };
  }

  stop(): Promise<void> {
    return this.#loop.stop();
  }

  async #step(): Promise<void> {
    if (this.#tasks === 0) {
      if (this.#grantedAt !== undefined) await this.#set(false);
    } else if (this.#grantedAt === undefined || Date.now() - this.#grantedAt >= this.#renewalMs) {
      await this.#set(true);
    }
  }

  async #set(enabled: boolean): Promise<void> {
    // Cleared first, so that a task that starts meanwhile asks again at once.
    if (!enabled) this.#grantedAt = undefined;
    const response = await fetch(this.#stateUrl, {
      method: 'PUT',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ ProtectionEnabled: enabled, ExpiresInMinutes: enabled ? PROTECTION_MINUTES : undefined }),
      signal: AbortSignal.timeout(AGENT_TIMEOUT_MS),
    });
    const answer: unknown = await response.json();
    if (answerSchema.safeParse(answer).data?.protection.ProtectionEnabled !== enabled) {
      throw new Error(`ECS did not change the task's protection: ${JSON.stringify(answer)}`);
    }
    if (enabled) this.#grantedAt = Date.now();
  }
}
