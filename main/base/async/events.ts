import type { EngineEvents, EventName } from '../../../shared/api/index.ts';

export type AnyListener = (name: EventName, event: EngineEvents[EventName]) => void;

export class Events {
  readonly #listeners = new Set<AnyListener>();

  onAny(listener: AnyListener): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  on<Name extends EventName>(
    name: Name,
    listener: (event: EngineEvents[Name]) => void,
  ): () => void {
    return this.onAny((emitted, event) => {
      if (emitted === name) listener(event as EngineEvents[Name]);
    });
  }

  emit<Name extends EventName>(name: Name, event: EngineEvents[Name]): void {
    for (const listener of [...this.#listeners]) listener(name, event);
  }
}
