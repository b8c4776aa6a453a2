import type { Settings } from '../../../../shared/settings.ts';

export const updatesDefaults = {
  updateChannel: 'stable',
  checkForUpdates: true,
  installUpdatesAtQuit: true,
} satisfies Partial<Settings>;
