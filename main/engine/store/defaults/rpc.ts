import type { Settings } from '../../../../shared/settings.ts';

export const rpcDefaults = {
  // The port that aria2's clients try first.
  rpc: { enabled: false, port: 6800, allowRemote: false, folders: [] },
  // The extension has the same default.
  browser: { enabled: false, port: 26_800 },
} satisfies Partial<Settings>;
