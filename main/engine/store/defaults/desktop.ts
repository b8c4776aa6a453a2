import type { Settings } from '../../../../shared/settings.ts';

export const desktopDefaults = {} satisfies Partial<Settings>;
