import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect, type AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import { createServer } from 'node:tls';
import { makeServerFolder, startServerProcess } from './servers/server-process.ts';

export interface RunningProxy {
  /** Without a login. */
  url: string;
  port: number;
  /** How many requests or tunnels it has passed on to a port, or to any. */
  uses(port?: number): number;
  stop(): Promise<void>;
}

interface ProxyLogin {
  user: string;
  password: string;
}

const count = (log: string, pattern: string): number =>
  log.match(new RegExp(pattern, 'g'))?.length ?? 0;

export async function startTinyproxy(login?: ProxyLogin): Promise<RunningProxy> {
  const { dir } = makeServerFolder();
  const [configuration, log] = [join(dir, 'tinyproxy.conf'), join(dir, 'log')];
  const server = await startServerProcess(dir, (port) => {
    const lines = [`Port ${port}`, 'Listen 127.0.0.1', `LogFile "${log}"`, 'LogLevel Info'];
    if (login) lines.push(`BasicAuth ${login.user} ${login.password}`);
    writeFileSync(configuration, `${lines.join('\n')}\n`);
    return ['tinyproxy', '-d', '-c', configuration];
  });
  return {
    url: `http://127.0.0.1:${server.port}`,
    port: server.port,
    uses: (port) =>
      count(readFileSync(log, 'utf8'), `opening connection to \\S+:${port ?? '\\d+'}\\b`),
    stop: () => server.stop(),
  };
}

export async function startMicrosocks(login?: ProxyLogin): Promise<RunningProxy> {
  const server = await startServerProcess(makeServerFolder().dir, (port) => [
    ...['microsocks', '-i', '127.0.0.1', '-p', String(port)],
    ...(login ? ['-u', login.user, '-P', login.password] : []),
  ]);
  return {
    url: `socks5://127.0.0.1:${server.port}`,
    port: server.port,
    uses: (port) => count(server.log(), `connected to \\S+:${port ?? '\\d+'}\\b`),
    stop: () => server.stop(),
  };
}

/** tinyproxy behind TLS. `certificate` has its `key.pem` beside it, as `Nginx.caFile` has. */
export async function startHttpsProxy(
  certificate: string,
  login?: ProxyLogin,
): Promise<RunningProxy> {
  const plain = await startTinyproxy(login);
  const key = readFileSync(join(dirname(certificate), 'key.pem'));
  const relay = createServer({ key, cert: readFileSync(certificate) }, (client) => {
    const onward = connect(plain.port, '127.0.0.1');
    client.on('error', () => onward.destroy()).pipe(onward);
    onward.on('error', () => client.destroy()).pipe(client);
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  const { port } = relay.address() as AddressInfo;
  return {
    url: `https://127.0.0.1:${port}`,
    port,
    uses: (target) => plain.uses(target),
    stop: () => plain.stop().then(() => void relay.close()),
  };
}
