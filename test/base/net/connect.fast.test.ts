import dns from 'node:dns';
import { connect, Socket } from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { connectToHost } from '../../../main/base/net/connect.ts';
import { endless, startScripted } from '../../support/scripted-server.ts';

const never = new AbortController().signal;

function resolveTo(...addresses: string[]): void {
  const found = addresses.map((address) => ({ address, family: address.includes(':') ? 6 : 4 }));
  const lookup = (_host: string, _options: unknown, done: (...args: unknown[]) => void) =>
    done(null, found);
  const spy = vi.spyOn(dns, 'lookup').mockImplementation(lookup as never);
  onTestFinished(() => spy.mockRestore());
}

test('a slow handshake is kept while the other addresses are tried', async () => {
  const port = Number(new URL((await startScripted(endless)).url).port);
  resolveTo('127.0.0.1', '127.0.0.2', '::1');
  const sockets = new Map<string, Socket>();
  const open = (address: string): Socket => {
    sockets.set(address, new Socket());
    // The first answers only after the last has been started.
    if (sockets.size === 3) sockets.get('127.0.0.1')?.connect(port, '127.0.0.1');
    return sockets.get(address) as Socket;
  };
  const socket = await connectToHost('host', open, never);
  expect([...sockets].map(([address, { destroyed }]) => [address, destroyed])).toEqual([
    ['127.0.0.1', false],
    ['::1', true],
    ['127.0.0.2', true],
  ]);
  socket.destroy();
});

test('a refusal is reported rather than the lack of IPv6', async () => {
  resolveTo('::1', '127.0.0.1');
  const open = (address: string): Socket => {
    const code = address === '::1' ? 'ENETUNREACH' : 'ECONNREFUSED';
    return new Socket().destroy(Object.assign(new Error(code), { code }));
  };
  await expect(connectToHost('host', open, never)).rejects.toMatchObject({ code: 'ECONNREFUSED' });
});

test('an abort leaves no socket open', async () => {
  const port = Number(new URL((await startScripted(endless)).url).port);
  const abort = new AbortController();
  const socket = connect(port, '127.0.0.1');
  const connecting = connectToHost('127.0.0.1', () => socket, abort.signal);
  abort.abort(new Error('stopped'));
  await expect(connecting).rejects.toThrow('stopped');
  expect(socket.destroyed).toBe(true);
});
