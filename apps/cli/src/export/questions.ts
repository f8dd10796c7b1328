import { createInterface, type Interface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { printable } from '../progress-bar.ts';

interface Conversation {
  input: Readable & { isTTY?: boolean };
  output: Writable;
  patienceMs: number;
}

/** A program that starts this one often leaves the pipe open without ever meaning to write to it. */
const PIPE_PATIENCE_MS = 5_000;

/** Asks on stderr and reads lines from stdin, which may be a pipe. The terminal keeps Ctrl-C. */
export class Questions implements Disposable {
  #reader: { terminal: Interface; lines: AsyncIterator<string, undefined> } | undefined;

  constructor(
    private readonly signal: AbortSignal,
    private readonly conversation: Conversation = {
      input: process.stdin,
      output: process.stderr,
      patienceMs: PIPE_PATIENCE_MS,
    },
  ) {}

  /** Takes a choice or its first letter. An empty answer, the end of the input or a silent pipe is the first choice. */
  async choose<Choice extends string>(question: string, choices: [Choice, ...Choice[]]): Promise<Choice> {
    const { input, output, patienceMs } = this.conversation;
    if (!this.#reader) {
      const terminal = createInterface({ input, terminal: false, signal: this.signal });
      this.#reader = { terminal, lines: terminal[Symbol.asyncIterator]() };
    }
    const { terminal, lines } = this.#reader;
    for (;;) {
      output.write(`${printable(question)} [${choices.join('/')}] `);
      const givingUp = input.isTTY ? undefined : setTimeout(() => terminal.close(), patienceMs);
      const { value } = await lines.next().finally(() => clearTimeout(givingUp));
      if (value === undefined || !input.isTTY) output.write(`${printable(value ?? '(no answer)')}\n`);
      this.signal.throwIfAborted();
      const choice = choices.find((candidate) => candidate.startsWith((value ?? '').trim().toLowerCase()));
      if (choice) return choice;
    }
  }

  [Symbol.dispose](): void {
    this.#reader?.terminal.close();
  }
}
