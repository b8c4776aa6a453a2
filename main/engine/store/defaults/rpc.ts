import type { Settings } from '../../../../shared/settings.ts';

export const rpcDefaults = {} satisfies Partial<Settings>;
