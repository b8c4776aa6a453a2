import { app } from 'electron';
import { openRequestsIn, type OpenRequest } from './open-requests.ts';

type Listener = (request: OpenRequest) => void;

function requestsOf(argv: string[], workingDirectory: string): OpenRequest[] {
  const operands = argv.slice(1).filter((arg) => !arg.startsWith('-'));
  return openRequestsIn(operands.slice(process.defaultApp ? 1 : 0), workingDirectory);
}

/**
 * Buffers the open requests of this start and later ones, until the app can act on it.
 * It has to exist before the app is ready, or macOS drops what the app was started for.
 */
export class Launches {
  readonly #listeners: Listener[] = [];
  #pending: OpenRequest[] | undefined = requestsOf(process.argv, process.cwd());

  constructor() {
    app.on('second-instance', (_event, argv, workingDirectory) => {
      for (const request of requestsOf(argv, workingDirectory)) this.#announce(request);
    });
    app.on('open-url', (event, url) => {
      event.preventDefault();
      this.#announce({ type: 'link', url });
    });
    app.on('open-file', (event, path) => {
      event.preventDefault();
      this.#announce({ type: 'file', path });
    });
  }

  onOpen(listener: Listener): void {
    this.#listeners.push(listener);
  }

  /** Call it once every feature listens. */
  release(): void {
    const pending = this.#pending ?? [];
    this.#pending = undefined;
    for (const request of pending) this.#announce(request);
  }

  #announce(request: OpenRequest): void {
    if (this.#pending) this.#pending.push(request);
    else for (const listener of this.#listeners) listener(request);
  }
}
