import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { PathOfFile } from '../shared/desktop/files.ts';
import type { Bridge, CallChannel, EventChannel } from '../shared/ipc.ts';

const CALLS: CallChannel = 'sluice:call';
const EVENTS: EventChannel = 'sluice:event';

type Subscription = { name: string; listener: (event: never) => void };
const subscriptions = new Set<Subscription>();

// Listeners get the payload alone: Electron's event object would hand them ipcRenderer.
ipcRenderer.on(EVENTS, (_event, name: string, payload: unknown) => {
  for (const subscription of [...subscriptions]) {
    if (subscription.name === name) subscription.listener(payload as never);
  }
});

const bridge: Bridge = {
  call: (name, params) => ipcRenderer.invoke(CALLS, name, params),
  on(name, listener) {
    const subscription = { name, listener };
    subscriptions.add(subscription);
    return () => void subscriptions.delete(subscription);
  },
};

const pathOfFile: PathOfFile = (file) => webUtils.getPathForFile(file);

contextBridge.exposeInMainWorld('sluice', bridge);
contextBridge.exposeInMainWorld('pathOfFile', pathOfFile);
