import type { Settings } from '../../../../shared/settings.ts';

export const desktopDefaults = {
  onClose: 'automatic',
  notifications: 'all',
  keepAwake: true,
  watchClipboard: false,
  countdownSeconds: 60,
} satisfies Partial<Settings>;
