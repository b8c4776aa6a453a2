import type { EngineClient, EngineEvents, EventName } from '../../shared/api/index.ts';

export type AnyListener = (name: EventName, event: EngineEvents[EventName]) => void;

/** The way to one owner's engine, in this process or another. It ends with that owner. */
export interface Link {
  call: EngineClient['call'];
  close(): Promise<void>;
}
