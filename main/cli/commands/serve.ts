import { isIP, isIPv6 } from 'node:net';
import { dirname } from 'node:path';
import type { EngineClient } from '../../../shared/api/index.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { deferred, onAbort } from '../../base/async/abort.ts';
import { LOOPBACK, type Listening } from '../../rpc/http/listen.ts';
import { makeSecret } from '../../rpc/secrets.ts';
import { defineCommand } from '../command.ts';
import { EXIT, UsageError, type ExitStatus } from '../exit-status.ts';
import { catchInterrupt } from '../interrupt.ts';
import { text, wholeNumber } from '../option-values.ts';
import { repeated, single, type OptionValues } from '../options.ts';
import { outcomeOf, printOutcomes, reportOptions } from '../output/outcome.ts';
import { warn } from '../output/streams.ts';
import { warningOfUnprotected } from '../sign-in/unprotected-warning.ts';
import { withEngine } from '../with-engine.ts';
import { toLocalPath } from '../address-operand.ts';

/** aria2's default. */
const DEFAULT_PORT = 6800;

function ipAddress(given: string): string {
  if (isIP(given)) return given;
  throw new UsageError(`"${given}" is not an IP address. Use 0.0.0.0 to listen on all interfaces.`);
}

const options = {
  'rpc-port': single(
    'N',
    wholeNumber(0, 65_535),
    "Serve aria2's JSON-RPC on this port; 0 picks a free one",
  ),
  'rpc-secret': single(
    'SECRET',
    text,
    'The token that clients must send (default: generated and printed)',
  ),
  'rpc-listen': single('ADDRESS', ipAddress, `Listen on this address (default: ${LOOPBACK})`),
  'rpc-allow-dir': repeated(
    'DIR',
    toLocalPath,
    'Also let clients write in this folder; may be repeated',
  ),
  ...reportOptions,
};
type ServeOptions = OptionValues<typeof options>;

function rpcPortOf(given: ServeOptions): number | undefined {
  const wantsRpc = given['rpc-secret'] ?? given['rpc-listen'] ?? given['rpc-allow-dir'][0];
  return given['rpc-port'] ?? (wantsRpc ? DEFAULT_PORT : undefined);
}

async function startRpc(
  engine: EngineClient,
  given: ServeOptions,
  onShutdown: () => void,
): Promise<Listening | undefined> {
  const port = rpcPortOf(given);
  if (port === undefined) return undefined;
  const { startAria2Server } = await import('../../rpc/aria2/server.ts');
  const host = given['rpc-listen'] ?? LOOPBACK;
  const chosenSecret = given['rpc-secret'] ?? process.env.SLUICE_RPC_SECRET;
  const secret = chosenSecret || makeSecret();
  const base = process.cwd();
  // A service starts in the root folder, which nobody means to allow.
  const folders = [...(dirname(base) === base ? [] : [base]), ...given['rpc-allow-dir']];
  const server = await startAria2Server({
    engine,
    home: (await engine.call('engine.info', {})).home,
    host,
    port,
    secret,
    base,
    folders: () => folders,
    howToAllow: 'To allow a folder, start "sluice serve" with --rpc-allow-dir FOLDER.',
    onShutdown,
  });
  const address = `http://${isIPv6(host) ? `[${host}]` : host}:${server.port}/jsonrpc`;
  if (!given.quiet) warn(`JSON-RPC is at ${address}`);
  if (!chosenSecret) warn(`The RPC secret for this run is ${secret}`);
  return server;
}

export const command = defineCommand({
  summary: 'Run the whole queue without a window',
  details:
    'It runs until it is interrupted. Unfinished tasks continue at the next start.\n' +
    'RPC clients may write under the download folder and the current folder.\n' +
    'Set SLUICE_RPC_SECRET to keep the secret out of the process list.',
  options,

  run(given) {
    return withEngine(async (engine) => {
      const ending = deferred<ExitStatus>();
      onAbort(catchInterrupt(), () => ending.resolve(EXIT.interrupted));
      engine.on('tasks.ended', (tasks) => printOutcomes(tasks.map(outcomeOf), given));
      engine.on('engine.stalled', ({ message }) => warn(message));
      const rpc = await startRpc(engine, given, () => ending.resolve(EXIT.done));
      engine.onReconnect((failure) => failure && ending.reject(SluiceError.from(failure)));
      if (!given.quiet) warn('Running the queue. Ctrl-C stops.');
      return warningOfUnprotected(engine, () => ending.promise).finally(() => rpc?.close());
    }, 'everything');
  },
});
