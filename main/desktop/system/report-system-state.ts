import { powerMonitor } from 'electron';
import type { Activity } from '../activity.ts';
import type { Desktop } from '../desktop.ts';
import { systemProperty } from './dbus.ts';
import { isConnectionMetered } from './metered.ts';

/** PowerShell is much slower to start than a D-Bus call. */
const POLL_INTERVAL_MS = process.platform === 'win32' ? 30_000 : 5000;

async function isOnBattery(): Promise<boolean> {
  // Electron has power source events only on Windows and macOS.
  if (process.platform !== 'linux') return powerMonitor.isOnBatteryPower();
  return (await systemProperty('org.freedesktop.UPower', 'OnBattery')) === 'true';
}

/** Tells the engine about the battery and the connection, while a setting depends on them. */
export function reportSystemState({ engine, quitting }: Desktop, activity: Activity): void {
  let timer: NodeJS.Timeout | undefined;
  let latestPoll = 0;

  async function report(poll: number): Promise<void> {
    const { pauseOnBattery, pauseOnMetered } = activity.settings;
    const [battery, metered] = await Promise.all([
      pauseOnBattery && isOnBattery(),
      pauseOnMetered && isConnectionMetered(),
    ]);
    if (poll !== latestPoll || quitting.hasStarted) return;
    if (pauseOnBattery || pauseOnMetered) timer = setTimeout(pollNow, POLL_INTERVAL_MS);
    await engine.call('queue.reportSystemState', { isOnBattery: battery, isMetered: metered });
  }

  function pollNow(): void {
    clearTimeout(timer);
    report(++latestPoll).catch((error: unknown) => {
      console.warn('Could not report the power source or the connection:', error);
    });
  }

  let followed = 'false false';
  activity.follow(() => {
    const wanted = `${activity.settings.pauseOnBattery} ${activity.settings.pauseOnMetered}`;
    if (wanted === followed) return;
    followed = wanted;
    if (latestPoll === 0) {
      powerMonitor.on('on-battery', pollNow).on('on-ac', pollNow).on('resume', pollNow);
      engine.onReconnect(pollNow);
    }
    pollNow();
  });
}
