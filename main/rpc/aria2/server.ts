import { randomBytes } from 'node:crypto';
import { createServer } from 'node:http';
import type { EngineClient } from '../../../shared/api/index.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { listen, type Listening } from '../http/listen.ts';
import { digestOf } from '../secrets.ts';
import { AllowedFolders, type FolderRules } from './allowed-folders.ts';
import { Caller } from './caller.ts';
import { Gids } from './gids.ts';
import { serveHttpCall } from './http-calls.ts';
import { Exchange } from './json-rpc.ts';
import { watchTasks } from './notifications.ts';
import type { Session } from './session.ts';
import { serveSocketCalls } from './socket-calls.ts';

export interface Aria2ServerOptions extends FolderRules {
  engine: EngineClient;
  /** The data folder. */
  home: string;
  host: string;
  port: number;
  secret: string;
  /** A caller asked for a shutdown, and has been answered. */
  onShutdown: () => void;
}

/** Serves aria2's JSON-RPC over HTTP and WebSocket, as a client of the engine. */
export async function startAria2Server(options: Aria2ServerOptions): Promise<Listening> {
  const { engine, home, secret } = options;
  if (secret === '') throw new SluiceError('invalid-input', msg('rpc.emptySecret'));
  const session: Session = {
    id: randomBytes(20).toString('hex'),
    engine,
    endpoint: { host: options.host, port: options.port },
    gids: await Gids.open(engine, home),
    folders: new AllowedFolders(engine, home, options),
    defaults: {},
    givenOptions: new Map(),
    shutDown: () => void setImmediate(options.onShutdown),
  };
  const secretDigest = digestOf(secret);
  const startExchange = (onTrusted?: () => void): Exchange =>
    new Exchange(session, new Caller(secretDigest, onTrusted));

  const server = createServer((request, response) => {
    serveHttpCall(request, response, startExchange()).catch(() => response.destroy());
  });
  const sockets = serveSocketCalls(server, startExchange);
  const listening = await listen(server, options.host, options.port);
  session.endpoint.port = listening.port;
  const stopWatching = watchTasks(engine, (method, id) =>
    sockets.notify(method, session.gids.of(id)),
  );
  return {
    port: listening.port,
    close() {
      stopWatching();
      sockets.close();
      return listening.close();
    },
  };
}
