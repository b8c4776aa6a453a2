import { create } from 'zustand';
import type { Settings } from '../../shared/settings.ts';
import { call, on } from '../bridge/call.ts';
import { reportFailure, showError } from './toasts.ts';

const useStore = create<{ settings?: Settings }>(() => ({}));

function adopt(settings: Settings): void {
  useStore.setState({ settings });
}

export async function followSettings(): Promise<void> {
  on('settings.changed', adopt);
  adopt(await call('settings.get', {}));
}

export function useSettings(): Settings {
  const { settings } = useStore();
  if (!settings) throw new Error('The settings were read before they were loaded.');
  return settings;
}

/** Shows the change at once, and takes it back with a message if the engine refuses it. */
export function updateSettings(changes: Partial<Settings>): void {
  const { settings } = useStore.getState();
  if (settings) adopt({ ...settings, ...changes });
  call('settings.update', changes).then(adopt, (error: unknown) => {
    showError(error);
    reportFailure(call('settings.get', {}).then(adopt));
  });
}
