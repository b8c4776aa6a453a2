import type { Settings } from '../../../../shared/settings.ts';

export const organiseDefaults = {} satisfies Partial<Settings>;
