import { holdsTokenCommand } from '../../shared/api/access.ts';
import type { MethodName, Params } from '../../shared/api/index.ts';
import type { Handlers } from '../../shared/api/method.ts';
import { parseCall } from '../../shared/api/parse-call.ts';
import { SluiceError } from '../../shared/errors.ts';
import { msg } from '../../shared/messages/message.ts';
import { windowMethods, type EventChannel, type WindowEventName } from '../../shared/ipc.ts';
import type { Desktop } from './desktop.ts';
import type { MainWindow } from './main-window.ts';
import type { Dispatch } from './page-calls.ts';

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

/** Validates the window's calls and passes each to the desktop or to the engine. */
export function dispatcher({ engine }: Desktop, desktop: DesktopHandlers): Dispatch {
  return (uncheckedName, uncheckedParams) => {
    const { name, params } = parseCall(windowMethods, uncheckedName, uncheckedParams);
    if (holdsTokenCommand(params)) throw new SluiceError('forbidden', msg('desktop.tokenCommand'));
    return Object.hasOwn(desktop, name)
      ? desktop[name as keyof DesktopHandlers](params as never)
      : engine.call(name as MethodName, params as Params<MethodName>);
  };
}
