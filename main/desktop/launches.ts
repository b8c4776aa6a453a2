import { app } from 'electron';
import { openRequestsIn, type OpenRequest } from './open-requests.ts';

type Listener = (opening: OpenRequest) => void;

function openingsOf(argv: string[], workingDirectory: string): OpenRequest[] {
  const operands = argv.slice(1).filter((arg) => !arg.startsWith('-'));
  return openRequestsIn(operands.slice(process.defaultApp ? 1 : 0), workingDirectory);
}

/**
 * Gathers what this start and later ones are asked to open, until the app can act on it.
 * It has to exist before the app is ready, or macOS drops what the app was started for.
 */
export class Launches {
  readonly #listeners: Listener[] = [];
  #held: OpenRequest[] | undefined = openingsOf(process.argv, process.cwd());

  constructor() {
    app.on('second-instance', (_event, argv, workingDirectory) => {
      for (const opening of openingsOf(argv, workingDirectory)) this.#announce(opening);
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
    const held = this.#held ?? [];
    this.#held = undefined;
    for (const opening of held) this.#announce(opening);
  }

  #announce(opening: OpenRequest): void {
    if (this.#held) this.#held.push(opening);
    else for (const listener of this.#listeners) listener(opening);
  }
}
