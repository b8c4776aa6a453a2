import type { MenuItemConstructorOptions } from 'electron';
import { formatSpeed } from '../../shared/format.ts';
import type { Settings } from '../../shared/settings.ts';
import type { QueueSummary } from '../../shared/task.ts';

export interface TrayState {
  summary: QueueSummary;
  settings: Pick<Settings, 'speedLimit' | 'queuePaused'>;
}

export interface TrayActions {
  pauseAll: () => void;
  resumeAll: () => void;
  limitSpeed: (bytesPerSecond: number) => void;
  show: () => void;
  quit: () => void;
}

const KIB = 1024;
const MIB = 1024 * KIB;
const SPEED_PRESETS = [0, 256 * KIB, MIB, 5 * MIB, 10 * MIB, 50 * MIB];

export function trayStatus({ summary, settings }: TrayState): string {
  const { counts, bytes, totalBytes, bytesPerSecond } = summary;
  if (settings.queuePaused) return 'Queue paused';
  if (counts.running > 0) {
    const percent =
      totalBytes > 0 ? [`${Math.min(100, Math.floor((100 * bytes) / totalBytes))}%`] : [];
    return [`${counts.running} active`, formatSpeed(bytesPerSecond), ...percent].join(' · ');
  }
  if (counts.waiting > 0) return `${counts.waiting} waiting`;
  return counts.paused > 0 ? `${counts.paused} paused` : 'Idle';
}

export function trayMenu(state: TrayState, actions: TrayActions): MenuItemConstructorOptions[] {
  const { counts } = state.summary;
  const { speedLimit, queuePaused } = state.settings;
  // A limit that was typed in the window takes its place among the presets.
  const limits = [...new Set([...SPEED_PRESETS, speedLimit])].sort((a, b) => a - b);
  return [
    { label: trayStatus(state), enabled: false },
    { type: 'separator' },
    { label: 'Pause all', enabled: counts.running + counts.waiting > 0, click: actions.pauseAll },
    { label: 'Resume all', enabled: counts.paused > 0 || queuePaused, click: actions.resumeAll },
    {
      label: 'Speed limit',
      submenu: limits.map((limit) => ({
        label: limit === 0 ? 'No limit' : formatSpeed(limit),
        type: 'radio',
        checked: limit === speedLimit,
        click: () => actions.limitSpeed(limit),
      })),
    },
    { type: 'separator' },
    { label: 'Show Sluice', click: actions.show },
    { label: 'Quit', click: actions.quit },
  ];
}
