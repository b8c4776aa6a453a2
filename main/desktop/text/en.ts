import { formatBytes, formatSpeed } from '../../../shared/format.ts';

const number = (value: number, digits = 0) =>
  value.toLocaleString(undefined, { minimumFractionDigits: digits, maximumFractionDigits: digits });
const tasks = (count: number) => (count === 1 ? '1 task' : `${number(count)} tasks`);

/** The words of the native menus, the tray and notifications. `&` marks a menu's access key. */
export const text = {
  speed: (bytesPerSecond: number) => formatSpeed(bytesPerSecond, number),
  bytes: (bytes: number) => formatBytes(bytes, number),
  /** Rounds down, so that 100% means finished. */
  percent: (fraction: number) =>
    (Math.floor(Math.min(1, fraction) * 100) / 100).toLocaleString(undefined, { style: 'percent' }),
  menu: {
    file: '&File',
    addDownload: 'Add download…',
    addCopy: 'Add copy…',
    settings: 'Settings…',
    queue: '&Queue',
    view: '&View',
    places: {
      all: 'All tasks',
      active: 'Active',
      failed: 'Failed',
      history: 'History',
      sync: 'Sync',
    },
    help: '&Help',
    copyDiagnostics: 'Copy diagnostics',
    showLog: 'Show the log',
    pauseAll: 'Pause all',
    resumeAll: 'Resume all',
    slowMode: 'Slow mode',
    speedLimit: 'Speed limit',
    noLimit: 'No limit',
    whenDone: 'When all is done',
    syncNow: 'Sync now',
    allPairs: 'All pairs',
    show: 'Show Sluice',
    quit: 'Quit',
    more: (count: number) => `${number(count)} more…`,
    showFailed: (count: number) => `Show ${number(count)} failed`,
  },
  status: {
    idle: 'Idle',
    queuePaused: 'Queue paused',
    active: (count: number) => `${number(count)} active`,
    waiting: (count: number) => `${number(count)} waiting`,
    paused: (count: number) => `${number(count)} paused`,
  },
  whenDone: {
    actions: {
      nothing: 'Do nothing',
      notify: 'Notify me',
      quit: 'Quit Sluice',
      sleep: 'Sleep',
      'shut-down': 'Shut down',
    },
    allEnded: 'All tasks have ended',
    coming: {
      quit: (seconds: number) => `Sluice will quit in ${number(seconds)} seconds.`,
      sleep: (seconds: number) => `The computer will sleep in ${number(seconds)} seconds.`,
      'shut-down': (seconds: number) =>
        `The computer will shut down in ${number(seconds)} seconds.`,
    },
    cancel: { quit: 'Cancel quitting', sleep: 'Cancel sleep', 'shut-down': 'Cancel shutdown' },
    failed: {
      quit: 'Could not quit',
      sleep: 'Could not put the computer to sleep',
      'shut-down': 'Could not shut down the computer',
    },
  },
  discard: {
    title: (count: number, name: string) =>
      count === 1 ? `${name} cannot be resumed` : `${number(count)} downloads cannot be resumed`,
    keep: 'Keep downloading',
    pause: {
      detail: (size: string) => `If you pause now, the ${size} downloaded so far will be lost.`,
      button: 'Pause anyway',
    },
    quit: {
      detail: (size: string) => `If you quit now, the ${size} downloaded so far will be lost.`,
      button: 'Quit anyway',
    },
  },
  notification: {
    finished: (name: string) => `${name} finished`,
    failed: (name: string) => `${name} failed`,
    manyFinished: (count: number) => `${tasks(count)} finished`,
    manyFailed: (count: number) => `${tasks(count)} failed`,
    mixed: (done: number, failed: number) => `${tasks(done)} finished, ${number(failed)} failed`,
    stalled: 'Sluice has stopped all work',
    minimised: 'Sluice is still working',
    minimisedWhy:
      'This desktop has no tray, so the window was minimised. To quit, open it and press Ctrl+Q.',
  },
  failure: {
    start: 'Sluice cannot start',
    pause: 'Could not pause',
    resume: 'Could not resume',
    limit: 'Could not set the speed limit',
    sync: 'Could not start the sync',
  },
};
