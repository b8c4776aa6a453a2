import { ipcMain, type IpcMainInvokeEvent } from 'electron';
import type { EngineClient, MethodName, Params } from '../../shared/api/index.ts';
import { parseCall } from '../../shared/api/parse-call.ts';
import { SluiceError, toErrorInfo } from '../../shared/errors.ts';
import {
  windowMethods,
  type CallChannel,
  type EventChannel,
  type Reply,
  type WindowEventName,
} from '../../shared/ipc.ts';
import type { DesktopHandlers } from './desktop-handlers.ts';
import type { MainWindow } from './main-window.ts';
import { isOwnPage } from './page.ts';

const CALLS: CallChannel = 'sluice:call';
const EVENTS: EventChannel = 'sluice:event';

// A record, so that the compiler notices an event that is missing here.
const FORWARDED: Record<WindowEventName, true> = {
  'tasks.changed': true,
  'tasks.ended': true,
  'queue.finished': true,
  'settings.changed': true,
  'engine.stalled': true,
};

/** Answers the window's calls and sends it the engine's events. */
export function serveWindow(
  window: MainWindow,
  engine: EngineClient,
  desktop: DesktopHandlers,
): void {
  function isFromPage({ sender, senderFrame }: IpcMainInvokeEvent): boolean {
    return (
      sender === window.current?.webContents &&
      senderFrame === sender.mainFrame &&
      isOwnPage(senderFrame.url)
    );
  }

  function dispatch(name: string, params: unknown): unknown {
    return Object.hasOwn(desktop, name)
      ? desktop[name as keyof DesktopHandlers](params as never)
      : engine.call(name as MethodName, params as Params<MethodName>);
  }

  ipcMain.handle(CALLS, async (event, name: unknown, params: unknown): Promise<Reply<unknown>> => {
    try {
      if (!isFromPage(event)) throw new SluiceError('forbidden', "Only Sluice's window may call.");
      const call = parseCall(windowMethods, name, params);
      return { ok: true, value: await dispatch(call.name, call.params) };
    } catch (error) {
      return { ok: false, error: toErrorInfo(error) };
    }
  });

  for (const name of Object.keys(FORWARDED) as WindowEventName[]) {
    engine.on(name, (payload) => window.current?.webContents.send(EVENTS, name, payload));
  }
}
