import { isRemoteAddress } from '../../../shared/address.ts';
import type { EngineClient } from '../../../shared/api/index.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { formatBytes } from '../../../shared/format.ts';
import { msg } from '../../../shared/messages/message.ts';
import { onAbort } from '../../base/async/abort.ts';
import { EXIT, UsageError, type ExitStatus } from '../exit-status.ts';
import { catchInterrupt } from '../interrupt.ts';
import { alignColumns } from '../output/columns.ts';
import { printJson, printLine, warn } from '../output/streams.ts';
import { canAsk } from '../sign-in/can-ask.ts';
import { converse } from '../sign-in/terminal.ts';
import { warningOfUnprotected } from '../sign-in/unprotected-warning.ts';
import { draftOf, type LocationOptions } from './location-options.ts';

interface Action {
  /** Its operands, as the help names them. */
  takes: string[];
  run(engine: EngineClient, operands: string[], options: LocationOptions): Promise<ExitStatus>;
}

/** A bare name stands for its location's top folder. */
const addressOf = (place = ''): string => (isRemoteAddress(place) ? place : `${place}:`);

function done(message: string): ExitStatus {
  printLine(message);
  return EXIT.done;
}

function printAll<Item>(
  items: Item[],
  { json }: LocationOptions,
  cellsOf: (item: Item) => string[],
): ExitStatus {
  if (json) items.forEach(printJson);
  else alignColumns(items.map(cellsOf)).forEach(printLine);
  return EXIT.done;
}

async function confirmedFingerprint(
  engine: EngineClient,
  address: string,
): Promise<string | undefined> {
  const result = await engine.call('locations.test', { address });
  // The key is checked before the login, so a refused login shows that it is known.
  if (result.ok || result.error.code === 'auth-required') return undefined;
  if (!result.hostKey) throw SluiceError.from(result.error);
  const { host, type, fingerprint } = result.hostKey;
  warn(`The ${type} key of ${host} is ${fingerprint}`);
  if (!canAsk()) throw new UsageError('If that is right, give it with --fingerprint.');
  const answer = await converse((ask) => ask('Is that the right key? [y/N] '));
  if (/^\s*y/i.test(answer ?? '')) return fingerprint;
  throw new SluiceError('host-key-unknown', msg('hostKey.notAccepted'));
}

export const LOCATION_ACTIONS: Record<string, Action> = {
  list: {
    takes: [],
    run: async (engine, _, options) =>
      printAll(await engine.call('locations.list', {}), options, ({ name, login, address }) => [
        name,
        login.method,
        address,
      ]),
  },

  add: {
    takes: ['NAME', 'ADDRESS'],
    async run(engine, [name = '', address = ''], options) {
      const draft = { ...(await draftOf(address, options)), name, replace: options.replace };
      const saved = await warningOfUnprotected(engine, () => engine.call('locations.save', draft));
      if (saved.signedIn === false) warn(`Sign in next: sluice location sign-in "${saved.name}"`);
      return done(`${saved.name}: stands for ${saved.address}`);
    },
  },

  remove: {
    takes: ['NAME'],
    run: (engine, [name = '']) =>
      engine.call('locations.remove', { name }).then(() => done(`Removed ${name}.`)),
  },

  test: {
    takes: ['PLACE'],
    async run(engine, [place], { json }) {
      const result = await engine.call('locations.test', { address: addressOf(place) });
      if (json) printJson(result);
      else if (result.ok) printLine(`It works. Entries in the folder: ${result.entries}.`);
      if (!result.ok) warn(result.error.message);
      return result.ok ? EXIT.done : EXIT.failed;
    },
  },

  ls: {
    takes: ['PLACE'],
    async run(engine, [place], options) {
      const { entries } = await engine.call('locations.browse', { address: addressOf(place) });
      return printAll(entries, options, ({ name, kind, size, mtimeMs }) => [
        kind === 'file' ? formatBytes(size) : kind,
        mtimeMs > 0 ? new Date(mtimeMs).toISOString().replace(/\.\d+/, '') : '',
        name,
      ]);
    },
  },

  trust: {
    takes: ['PLACE'],
    async run(engine, [place], options) {
      const address = addressOf(place);
      const fingerprint = options.fingerprint ?? (await confirmedFingerprint(engine, address));
      if (fingerprint === undefined) return done('There is no unknown key to accept.');
      await engine.call('locations.trustHost', { address, fingerprint });
      return done(`Accepted ${fingerprint}`);
    },
  },

  'sign-in': {
    takes: ['NAME'],
    async run(engine, [name = ''], options) {
      const interrupt = catchInterrupt();
      const { url } = await engine.call('locations.startSignIn', {
        name,
        openBrowser: !options['no-browser'],
      });
      warn('Sign in on this page, in a browser on this computer:');
      printLine(url);
      const interrupted = new Promise<ExitStatus>((resolve, reject) => {
        onAbort(
          interrupt,
          () =>
            void engine
              .call('locations.cancelSignIn', { name })
              .then(() => resolve(EXIT.interrupted), reject),
        );
      });
      try {
        await warningOfUnprotected(engine, () => engine.call('locations.finishSignIn', { name }));
      } catch (error) {
        if (interrupt.aborted) return interrupted;
        throw error;
      }
      return done(`Signed in to ${name}.`);
    },
  },
};
