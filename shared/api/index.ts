import { logMethods, type LogEvents } from './log.ts';
import { copyMethods } from './copies.ts';
import { downloadEditMethods } from './download-edits.ts';
import { downloadStreamMethods } from './download-streams.ts';
import { downloadMethods } from './downloads.ts';
import type { ParamsOf, ResultOf } from './method.ts';
import { settingsMethods, type SettingsEvents } from './settings.ts';
import { taskMethods, type TaskEvents } from './tasks.ts';
import { accessMethods, type AccessEvents } from './access.ts';
import { linkMethods } from './links.ts';
import { syncMethods, type SyncEvents } from './sync.ts';
import { syncViewMethods } from './sync-views.ts';
import { locationMethods, type LocationEvents } from './locations.ts';
import { organiseMethods } from './organise.ts';

/** Everything that a client can ask of the engine. */
export const engineMethods = {
  ...taskMethods,
  ...settingsMethods,
  ...logMethods,
  ...downloadMethods,
  ...downloadEditMethods,
  ...downloadStreamMethods,
  ...copyMethods,
  ...organiseMethods,
  ...locationMethods,
  ...syncMethods,
  ...syncViewMethods,
  ...linkMethods,
  ...accessMethods,
};

export type EngineMethods = typeof engineMethods;
export type MethodName = keyof EngineMethods;
export type Params<Name extends MethodName> = ParamsOf<EngineMethods[Name]>;
export type Result<Name extends MethodName> = ResultOf<EngineMethods[Name]>;

export type EngineEvents = TaskEvents &
  SettingsEvents &
  LogEvents &
  LocationEvents &
  SyncEvents &
  AccessEvents;
export type EventName = keyof EngineEvents;

/** The engine as the window, the tray and the command see it, in this process or another. */
export interface EngineClient {
  /** Rejects with a `SluiceError`. */
  call<Name extends MethodName>(name: Name, params: Params<Name>): Promise<Result<Name>>;
  /** Returns the function that stops listening. */
  on<Name extends EventName>(name: Name, listener: (event: EngineEvents[Name]) => void): () => void;
}
