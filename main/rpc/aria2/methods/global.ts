import manifest from '../../../../package.json' with { type: 'json' };
import { parseBytes } from '../../../../shared/parse-bytes.ts';
import type { TaskState } from '../../../../shared/task.ts';
import { whenSet } from '../option-effects.ts';
import { readOptions } from '../options.ts';
import { globalOptions } from '../reported-options.ts';
import type { MethodTable } from '../session.ts';
import { ACTIVE, STOPPED, WAITING } from '../task-pages.ts';

/** Clients switch features on by this number, so it names the interface and not Sluice. */
const INTERFACE_VERSION = '1.36.0';

const shutdown: MethodTable[string] = (_params, session) => {
  session.shutDown();
  return 'OK';
};

export const globalMethods: MethodTable = {
  async 'aria2.getGlobalOption'(_params, { engine, defaults, endpoint }) {
    return globalOptions(await engine.call('settings.get', {}), defaults, endpoint);
  },

  async 'aria2.changeGlobalOption'(params, session) {
    const {
      'max-concurrent-downloads': maxTasks,
      'max-overall-download-limit': speedLimit,
      // These belong to one download, and aria2 ignores them here too.
      gid,
      out,
      pause,
      checksum,
      'select-file': selectFile,
      ...defaults
    } = readOptions(params.struct(0));
    if (defaults.dir !== undefined) defaults.dir = await session.folders.admit(defaults.dir);
    await session.engine.call('settings.update', {
      maxTasks: whenSet(maxTasks, Number),
      speedLimit: whenSet(speedLimit, parseBytes),
    });
    Object.assign(session.defaults, defaults);
    return 'OK';
  },

  async 'aria2.getGlobalStat'(_params, { engine }) {
    const { counts, bytesPerSecond } = await engine.call('queue.summary', {});
    const count = (states: TaskState[]): string =>
      String(states.reduce((sum, state) => sum + counts[state], 0));
    return {
      downloadSpeed: String(Math.round(bytesPerSecond)),
      uploadSpeed: '0',
      numActive: count(ACTIVE),
      numWaiting: count(WAITING),
      numStopped: count(STOPPED),
      numStoppedTotal: count(STOPPED),
    };
  },

  'aria2.getVersion': () => ({
    version: INTERFACE_VERSION,
    enabledFeatures: ['GZip', 'HTTPS', 'Message Digest', 'Metalink', `Sluice ${manifest.version}`],
  }),

  'aria2.getSessionInfo': (_params, { id }) => ({ sessionId: id }),

  /** Every change was on disk before its call was answered. */
  'aria2.saveSession': () => 'OK',

  'aria2.shutdown': shutdown,
  'aria2.forceShutdown': shutdown,
};
