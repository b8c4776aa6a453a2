import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';

function forward(from: Socket, to: Socket, delayMs: number): void {
  // Timers of one length fire in the order in which they were set.
  from.on('data', (chunk) => setTimeout(() => to.write(chunk), delayMs));
  from.on('close', () => setTimeout(() => to.end(), delayMs));
  from.on('error', () => from.destroy());
}

/** A loopback relay that lengthens every round trip to a loopback port. */
export async function startDelayRelay(
  targetPort: number,
  roundTripMs: number,
): Promise<{ port: number; stop: () => Promise<void> }> {
  const server = createServer({ noDelay: true }, (client) => {
    const target = connect({ host: '127.0.0.1', port: targetPort, noDelay: true });
    forward(client, target, roundTripMs / 2);
    forward(target, client, roundTripMs / 2);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    port: (server.address() as AddressInfo).port,
    stop: async () => void (await once(server.close(), 'close')),
  };
}
