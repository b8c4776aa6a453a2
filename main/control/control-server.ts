import { createServer, type Socket } from 'node:net';
import type { MethodName, Params } from '../../shared/api/index.ts';
import { toErrorInfo } from '../../shared/errors.ts';
import type { LogEntry } from '../../shared/api/log.ts';
import type { Engine } from '../engine/engine.ts';
import { publishEndpoint, withdrawEndpoint } from './endpoint.ts';
import { encode, MAX_MESSAGE_LENGTH, receive, type ClientMessage } from './wire.ts';

const GOODBYE_DEADLINE_MS = 1000;

/** A client that is killed cannot take its counts back, so the server keeps them for it. */
type CountedMethod = 'queue.runEverything' | 'log.follow';
type Holds = Record<CountedMethod, number>;

const isDetail = ({ level }: LogEntry): boolean => level === 'debug' || level === 'info';

export interface ControlServer {
  /** Answers the calls in progress and starts no others. Events still go out. */
  stopAnswering(): Promise<void>;
  /** Tells the clients to look for the next owner. */
  dismissClients(): Promise<void>;
}

/** The schemas load with the first call, so a command that runs alone never pays for them. */
async function validate(
  name: unknown,
  params: unknown,
): Promise<{ name: MethodName; params: Params<MethodName> }> {
  const [{ engineMethods }, { parseCall }] = await Promise.all([
    import('../../shared/api/index.ts'),
    import('../../shared/api/parse-call.ts'),
  ]);
  return parseCall(engineMethods, name, params);
}

function dismiss(socket: Socket): Promise<void> {
  return new Promise((resolve) => {
    const deadline = setTimeout(() => socket.destroy(), GOODBYE_DEADLINE_MS);
    socket.once('close', () => {
      clearTimeout(deadline);
      resolve();
    });
    socket.end(encode({ type: 'goodbye' }));
  });
}

/** Lets other processes of this user call the engine and hear its events. */
export async function serveEngine(engine: Engine, home: string): Promise<ControlServer> {
  const server = createServer();
  const endpoint = await publishEndpoint(server, home);
  const sockets = new Set<Socket>();
  const clients = new Map<Socket, Holds>();
  const callsInProgress = new Set<Promise<unknown>>();
  let answering = true;

  function track(work: Promise<unknown>): void {
    callsInProgress.add(work);
    void work.finally(() => callsInProgress.delete(work));
  }

  server.on('connection', (socket) => {
    const holds: Holds = { 'queue.runEverything': 0, 'log.follow': 0 };
    async function releaseHolds(): Promise<void> {
      await Promise.all(callsInProgress);
      for (const name of Object.keys(holds) as CountedMethod[]) {
        for (; holds[name] > 0 && answering; holds[name]--)
          await engine.call(name, { enabled: false });
      }
    }

    async function answer(id: number, name: unknown, params: unknown): Promise<void> {
      try {
        const call = await validate(name, params);
        const value = await engine.call(call.name, call.params);
        if (call.name in holds) {
          holds[call.name as CountedMethod] += (call.params as Params<CountedMethod>).enabled
            ? 1
            : -1;
        }
        socket.write(encode({ type: 'result', id, value }));
      } catch (error) {
        socket.write(encode({ type: 'error', id, error: toErrorInfo(error) }));
      }
    }

    sockets.add(socket);
    socket.on('close', () => {
      sockets.delete(socket);
      clients.delete(socket);
      if (answering) track(releaseHolds());
    });
    receive<ClientMessage>(socket, endpoint.clientToken, (message) => {
      if (!answering) return;
      if (message.type === 'call') {
        track(answer(message.id, message.name, message.params));
      } else {
        clients.set(socket, holds);
        socket.write(encode({ type: 'hello', token: endpoint.ownerToken }));
      }
    });
  });

  const stopForwarding = engine.onAny((name, event) => {
    if (clients.size === 0) return;
    const line = encode({ type: 'event', name, event });
    for (const [client, holds] of clients) {
      if (name === 'log.entry' && holds['log.follow'] <= 0 && isDetail(event as LogEntry)) continue;
      // A suspended client must not fill our memory. It reconnects when it wakes.
      if (client.writableLength > MAX_MESSAGE_LENGTH) client.destroy();
      else client.write(line);
    }
  });

  return {
    async stopAnswering() {
      answering = false;
      server.close();
      withdrawEndpoint(home);
      await Promise.all(callsInProgress);
    },
    async dismissClients() {
      stopForwarding();
      await Promise.all([...sockets].map(dismiss));
    },
  };
}
