import { ipcMain, type IpcMainInvokeEvent } from 'electron';
import { SluiceError, toErrorInfo } from '../../shared/errors.ts';
import type { CallChannel, Reply } from '../../shared/ipc.ts';
import { msg } from '../../shared/messages/message.ts';
import { deferred } from '../base/async/abort.ts';
import type { MainWindow } from './main-window.ts';
import { isOwnPage } from './page.ts';

const CALLS: CallChannel = 'sluice:call';

export type Dispatch = (name: unknown, params: unknown) => unknown;

/** Accepts calls from Sluice's own page only. They wait until the returned function is called. */
export function acceptPageCalls(window: MainWindow): (dispatch: Dispatch) => void {
  const ready = deferred<Dispatch>();

  function isFromPage({ sender, senderFrame }: IpcMainInvokeEvent): boolean {
    return (
      sender === window.current?.webContents &&
      senderFrame === sender.mainFrame &&
      isOwnPage(senderFrame.url)
    );
  }

  ipcMain.handle(CALLS, async (event, name: unknown, params: unknown): Promise<Reply<unknown>> => {
    try {
      if (!isFromPage(event)) throw new SluiceError('forbidden', msg('desktop.foreignCaller'));
      const dispatch = await ready.promise;
      return { ok: true, value: await dispatch(name, params) };
    } catch (error) {
      return { ok: false, error: toErrorInfo(error) };
    }
  });
  return ready.resolve;
}
