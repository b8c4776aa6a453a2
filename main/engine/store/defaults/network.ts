import type { Settings } from '../../../../shared/settings.ts';

export const networkDefaults = {} satisfies Partial<Settings>;
