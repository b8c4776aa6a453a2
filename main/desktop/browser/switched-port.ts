import type { PortState } from '../../../shared/desktop/browser.ts';
import { messageOf } from '../../../shared/errors.ts';
import type { Listening } from '../../rpc/http/listen.ts';

/** A server that follows the settings: it starts, stops and moves as they change. */
export class SwitchedPort<Choice> {
  state: PortState = { type: 'off' };
  readonly #start: (choice: Choice) => Promise<Listening>;
  readonly #onChange: () => void;
  #choice: Choice | null = null;
  #server: Listening | undefined;
  #lastSwitch = Promise.resolve();

  constructor(start: (choice: Choice) => Promise<Listening>, onChange: () => void) {
    this.#start = start;
    this.#onChange = onChange;
  }

  /** Null is off. A failure to start becomes the state, and is no rejection. */
  follow(choice: Choice | null): Promise<void> {
    if (JSON.stringify(choice) === JSON.stringify(this.#choice)) return this.#lastSwitch;
    this.#choice = choice;
    return this.restart();
  }

  restart(): Promise<void> {
    return (this.#lastSwitch = this.#lastSwitch.then(() => this.#switch()));
  }

  async #switch(): Promise<void> {
    await this.#server?.close();
    this.#server = undefined;
    try {
      if (this.#choice !== null) this.#server = await this.#start(this.#choice);
      this.state = this.#server ? { type: 'listening', port: this.#server.port } : { type: 'off' };
    } catch (error) {
      this.state = { type: 'failed', message: messageOf(error) };
    }
    this.#onChange();
  }
}
