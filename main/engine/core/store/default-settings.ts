import { homedir } from 'node:os';
import { join } from 'node:path';
import type { Settings } from '../../../../shared/settings.ts';

export function defaultSettings(): Settings {
  return {
    downloadDir: join(homedir(), 'Downloads'),
    queuePaused: false,
    maxTasks: 5,
    maxTasksPerHost: 16,
    queues: [],
    connections: 8,
    speedLimit: 0,
    stallTimeoutMs: 30_000,
    retry: { backoff: 'exponential', retries: 5, waitMs: 1000 },
    onConflict: 'rename',
    theme: 'system',

    // The port that aria2's clients try first.
    rpc: { enabled: false, port: 6800, allowRemote: false, folders: [] },
    // The extension has the same default.
    browser: { enabled: false, port: 26_800 },

    updateChannel: 'stable',
    checkForUpdates: true,
    installUpdatesAtQuit: true,

    onClose: 'automatic',
    notifications: 'all',
    keepAwake: true,
    pauseOnBattery: false,
    pauseOnMetered: false,
    watchClipboard: false,
    countdownSeconds: 60,

    categories: [],
    timetable: [],
    slowMode: false,
    slowSpeedLimit: 256 * 1024,

    proxy: '',
    noProxy: '',
    caFile: '',
    userAgent: '',
    http2: true,
  };
}
