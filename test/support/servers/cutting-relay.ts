import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';
import { ignore } from '../../../main/base/async/abort.ts';
import type { TestServer } from './test-server.ts';

const FTP_DATA_PORT = /^(229 .*\|\|\|)(\d+)/;

export interface CuttingRelay {
  /** The same server, reached through the relay. */
  server: TestServer;
  /** From now on, a connection breaks once it has brought this many more bytes from the server. */
  cutAfter(bytes: number): void;
  /** The most that were ever open at once. */
  peakConnections: number;
}

/** Stands between a client and a real server, also for the data connections of plain FTP. */
export async function startCuttingRelay(behind: TestServer): Promise<CuttingRelay> {
  const received = new Map<Socket, number>();
  let limit = Infinity;

  async function listenFor(port: number): Promise<number> {
    const listener = createServer({ allowHalfOpen: true, noDelay: true }, (client) => {
      const server = connect({ port, host: '127.0.0.1', allowHalfOpen: true, noDelay: true });
      relay.peakConnections = Math.max(relay.peakConnections, received.set(client, 0).size);
      client.on('error', ignore).on('close', () => received.delete(client) && server.destroy());
      client.pipe(server.on('error', ignore));
      forward(server, client).catch(() => client.destroy());
    });
    onTestFinished(() => void listener.close());
    await once(listener.listen(0, '127.0.0.1'), 'listening');
    return (listener.address() as AddressInfo).port;
  }

  async function forward(server: Socket, client: Socket): Promise<void> {
    for await (const chunk of server as AsyncIterable<Buffer>) {
      const room = limit - (received.get(client) ?? 0);
      received.set(client, (received.get(client) ?? 0) + chunk.length);
      if (chunk.length > room)
        return void client.end(chunk.subarray(0, room), () => client.destroy());
      const [, start, dataPort] = FTP_DATA_PORT.exec(chunk.toString('latin1', 0, 100)) ?? [];
      client.write(start ? `${start}${await listenFor(Number(dataPort))}|)\r\n` : chunk);
    }
    client.end();
  }

  const port = await listenFor(behind.port);
  const moved = (text: string): string => text.replace(`:${behind.port}`, `:${port}`);
  const location = { ...behind.location, address: moved(behind.location.address) };
  const relay: CuttingRelay = {
    server: { ...behind, location, knownHost: moved(behind.knownHost ?? '') },
    cutAfter(bytes) {
      limit = bytes;
      for (const client of received.keys()) received.set(client, 0);
    },
    peakConnections: 0,
  };
  return relay;
}
