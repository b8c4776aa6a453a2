import type { EngineClient } from '../../shared/api/index.ts';

/** The way to one owner's engine, in this process or another. It ends with that owner. */
export interface Link {
  call: EngineClient['call'];
  close(): Promise<void>;
}
