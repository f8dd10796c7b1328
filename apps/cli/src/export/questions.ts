import { createInterface, type Interface } from 'node:readline';
import { printable } from '../progress-bar.ts';

/** Asks on stderr and reads lines from stdin, which may be a pipe. The terminal keeps Ctrl-C. */
export class Questions implements Disposable {
  #reader: { terminal: Interface; lines: AsyncIterator<string, undefined> } | undefined;

  constructor(private readonly signal: AbortSignal) {}

  /** Takes a choice or its first letter. An empty answer, or the end of the input, is the first choice. */
  async choose<Choice extends string>(question: string, choices: [Choice, ...Choice[]]): Promise<Choice> {
    if (!this.#reader) {
      const terminal = createInterface({ input: process.stdin, terminal: false, signal: this.signal });
      this.#reader = { terminal, lines: terminal[Symbol.asyncIterator]() };
    }
    for (;;) {
      process.stderr.write(`${printable(question)} [${choices.join('/')}] `);
      const { value } = await this.#reader.lines.next();
      if (value === undefined || !process.stdin.isTTY) process.stderr.write('\n');
      this.signal.throwIfAborted();
      const choice = choices.find((candidate) => candidate.startsWith((value ?? '').trim().toLowerCase()));
      if (choice) return choice;
    }
  }

  [Symbol.dispose](): void {
    this.#reader?.terminal.close();
  }
}
