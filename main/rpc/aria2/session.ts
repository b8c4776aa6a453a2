import type { EngineClient } from '../../../shared/api/index.ts';
import type { AllowedFolders } from './allowed-folders.ts';
import type { CallParams } from './call-params.ts';
import type { Gids } from './gids.ts';
import type { Options } from './options.ts';

/** aria2's own default. */
export const MAX_REQUEST_BYTES = 2 * 1024 ** 2;

export interface Endpoint {
  host: string;
  port: number;
}

/** What the methods share for as long as the server runs. */
export interface Session {
  id: string;
  engine: EngineClient;
  /** Where the server listens. */
  endpoint: Endpoint;
  gids: Gids;
  folders: AllowedFolders;
  /** Set by `changeGlobalOption`, for new downloads. */
  defaults: Options;
  /** What callers set on each task. The engine never gives headers and passwords back. */
  givenOptions: Map<number, Options>;
  shutDown: () => void;
}

export type MethodTable = Record<string, (params: CallParams, session: Session) => unknown>;
