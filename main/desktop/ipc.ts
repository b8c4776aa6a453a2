import { ipcMain, type IpcMainInvokeEvent } from 'electron';
import { holdsTokenCommand } from '../../shared/api/access.ts';
import type { MethodName, Params } from '../../shared/api/index.ts';
import type { Handlers } from '../../shared/api/method.ts';
import { parseCall } from '../../shared/api/parse-call.ts';
import { SluiceError, toErrorInfo } from '../../shared/errors.ts';
import { msg } from '../../shared/messages/message.ts';
import {
  windowMethods,
  type CallChannel,
  type EventChannel,
  type Reply,
  type WindowEventName,
} from '../../shared/ipc.ts';
import type { Desktop } from './desktop.ts';
import type { MainWindow } from './main-window.ts';
import { isOwnPage } from './page.ts';

const CALLS: CallChannel = 'sluice:call';
const EVENTS: EventChannel = 'sluice:event';

type DesktopHandlers = Handlers<Omit<typeof windowMethods, MethodName>>;

export function sendTo(window: MainWindow): (name: WindowEventName, event: unknown) => void {
  return (name, event) => window.current?.webContents.send(EVENTS, name, event);
}

export function presentIn(window: MainWindow): Desktop['present'] {
  return (name, event) => {
    window.show();
    window.whenPageListens(() => sendTo(window)(name, event));
  };
}

/** Answers the window's calls and sends it the engine's events. */
export function serveWindow({ window, engine }: Desktop, desktop: DesktopHandlers): void {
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
      if (!isFromPage(event)) throw new SluiceError('forbidden', msg('desktop.foreignCaller'));
      const call = parseCall(windowMethods, name, params);
      if (holdsTokenCommand(call.params)) {
        throw new SluiceError('forbidden', msg('desktop.tokenCommand'));
      }
      return { ok: true, value: await dispatch(call.name, call.params) };
    } catch (error) {
      return { ok: false, error: toErrorInfo(error) };
    }
  });

  engine.onAny(sendTo(window));
}
