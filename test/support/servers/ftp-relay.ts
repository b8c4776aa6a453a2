import { once } from 'node:events';
import { connect, createServer, type AddressInfo } from 'node:net';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';
import { ignore } from '../../../main/base/async/abort.ts';
import type { TestServer } from './test-server.ts';

export interface FtpQuirks {
  /** Returns a reply of its own (it starts with a digit), another command, or nothing. */
  command?: (line: string, previous: string) => string | undefined;
  /** Returns the line to send on. */
  reply?: (line: string, command: string) => string;
}

/** Gives a real FTP server the quirks of another, by editing its control connection. */
export async function startFtpRelay(
  behind: TestServer,
  quirks: FtpQuirks,
): Promise<TestServer & { commands: string[] }> {
  const commands: string[] = [];
  const listener = createServer({ noDelay: true }, (client) => {
    const server = connect({ port: behind.port, host: '127.0.0.1', noDelay: true });
    let last = '';
    for (const [from, to] of [
      [client, server],
      [server, client],
    ] as const)
      from
        .setEncoding('latin1')
        .on('error', ignore)
        .on('close', () => to.end());
    createInterface({ input: client })
      .on('error', ignore)
      .on('line', (line) => {
        commands.push(line);
        const edited = quirks.command?.(line, last) ?? line;
        last = line;
        (/^\d/.test(edited) ? client : server).write(`${edited}\r\n`, 'latin1');
      });
    createInterface({ input: server })
      .on('error', ignore)
      .on('line', (line) => {
        client.write(`${quirks.reply?.(line, last) ?? line}\r\n`, 'latin1');
      });
  });
  onTestFinished(() => void listener.close());
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  const { port } = listener.address() as AddressInfo;
  const address = behind.location.address.replace(`:${behind.port}`, `:${port}`);
  return { ...behind, port, location: { ...behind.location, address }, commands };
}
