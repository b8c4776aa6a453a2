import { z } from 'zod';
import { engineMethods, type EngineEvents } from './api/index.ts';
import { noParams, takes, type ParamsOf, type ResultOf } from './api/method.ts';
import type { ErrorInfo } from './errors.ts';
import { WHEN_DONE_ACTIONS, type DesktopCommand, type WhenDone } from './desktop/behaviour.ts';
import { updateMethods, type UpdateEvents } from './desktop/updates.ts';
import { browserMethods, type BrowserEvents } from './desktop/browser.ts';
import { fileMethods } from './desktop/files.ts';

/** What the window can ask of the desktop around it. */
export const desktopMethods = {
  /** The page is on screen. Events that were held back for it follow. */
  'desktop.pageListens': takes(noParams).returns(),
  /** Answers whether Sluice starts at login, after changing that if `enabled` is given. */
  'desktop.startAtLogin': takes(
    z.strictObject({ enabled: z.boolean().optional() }),
  ).returns<boolean>(),
  'desktop.copyDiagnostics': takes(noParams).returns(),
  'desktop.showLog': takes(noParams).returns(),
  /** Shows the system's picker. The answer is empty when the user dismisses it. */
  'desktop.choosePaths': takes(
    z.strictObject({
      pick: z.enum(['folder', 'folders', 'files']),
      startIn: z.string().optional(),
    }),
  ).returns<string[]>(),
};

export const whenDoneMethods = {
  'whenDone.get': takes(noParams).returns<WhenDone>(),
  /** Also ends a countdown. */
  'whenDone.set': takes(z.strictObject({ action: z.enum(WHEN_DONE_ACTIONS) })).returns(),
  'whenDone.skipCountdown': takes(noParams).returns(),
};

interface DesktopEvents {
  'desktop.command': DesktopCommand;
  'whenDone.changed': WhenDone;
}

export const windowMethods = {
  ...engineMethods,
  ...desktopMethods,
  ...whenDoneMethods,
  ...fileMethods,
  ...browserMethods,
  ...updateMethods,
};

export type WindowMethodName = keyof typeof windowMethods;
export type WindowParams<Name extends WindowMethodName> = ParamsOf<(typeof windowMethods)[Name]>;
export type WindowResult<Name extends WindowMethodName> = ResultOf<(typeof windowMethods)[Name]>;

export type WindowEvents = EngineEvents & DesktopEvents & BrowserEvents & UpdateEvents;
export type WindowEventName = keyof WindowEvents;

/** Errors cross the bridge as values, because a thrown one would lose its code. */
export type Reply<Value> = { ok: true; value: Value } | { ok: false; error: ErrorInfo };

/** `window.sluice`. */
export interface Bridge {
  call<Name extends WindowMethodName>(
    name: Name,
    params: WindowParams<Name>,
  ): Promise<Reply<WindowResult<Name>>>;
  /** Returns the function that stops listening. */
  on<Name extends WindowEventName>(
    name: Name,
    listener: (event: WindowEvents[Name]) => void,
  ): () => void;
}

/** The two IPC channels under the bridge. The preload script may import only types from here. */
export type CallChannel = 'sluice:call';
export type EventChannel = 'sluice:event';
