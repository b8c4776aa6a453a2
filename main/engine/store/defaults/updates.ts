import type { Settings } from '../../../../shared/settings.ts';

export const updatesDefaults = {} satisfies Partial<Settings>;
