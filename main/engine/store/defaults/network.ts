import type { Settings } from '../../../../shared/settings.ts';

export const networkDefaults = {
  proxy: '',
  noProxy: '',
  caFile: '',
  userAgent: '',
  http2: true,
} satisfies Partial<Settings>;
