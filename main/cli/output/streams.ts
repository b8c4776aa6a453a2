import { printable, printableJson } from './printable.ts';

/** A standard stream whose reader may leave, as `head` does, while the work goes on. */
class Output {
  readonly #name: 'stdout' | 'stderr';
  #stream: NodeJS.WriteStream | undefined;
  #error: NodeJS.ErrnoException | undefined;
  #lastWrite = Promise.resolve();

  constructor(name: 'stdout' | 'stderr') {
    this.#name = name;
  }

  get closed(): boolean {
    return this.#error !== undefined;
  }

  write(text: string | Uint8Array): void {
    if (this.closed || text.length === 0) return;
    // Node builds the stream on first use, which a quiet command need not pay for.
    const stream = (this.#stream ??= process[this.#name].on('error', (error: Error) => {
      this.#error ??= error;
    }));
    this.#lastWrite = new Promise((resolve) => {
      stream.write(text, (error) => {
        this.#error ??= error ?? undefined;
        resolve();
      });
    });
  }

  flushed(): Promise<void> {
    return this.#lastWrite;
  }

  /** Why output was lost, unless the reader just left. */
  failure(): Error | undefined {
    return ['EPIPE', 'ECONNRESET'].includes(this.#error?.code ?? '') ? undefined : this.#error;
  }
}

export const stdout = new Output('stdout');
export const stderr = new Output('stderr');

export function printLine(text: string): void {
  stdout.write(`${printable(text)}\n`);
}

export function printJson(value: unknown): void {
  stdout.write(`${printableJson(value)}\n`);
}

export function warn(message: string): void {
  stderr.write(`sluice: ${printable(message)}\n`);
}
