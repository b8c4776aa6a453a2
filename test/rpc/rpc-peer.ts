import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { startAria2Server } from '../../main/rpc/aria2/server.ts';
import type { Settings } from '../../shared/settings.ts';
import { TestEngine } from '../support/engine.ts';
import { MIB, seededBytes, tempFolder } from '../support/files.ts';
import { freePort } from '../support/free-port.ts';
import { serveFiles } from '../support/served-files.ts';

export const SECRET = 'open sesame';
export const TOKEN = `token:${SECRET}`;
export const CONTENT = seededBytes(3 * MIB - 5);

export type Status = Record<string, string> & {
  files: { path: string; uris: { uri: string }[] }[];
};
export interface Reply {
  status: number;
  body: { result?: unknown; error?: { code: number; message: string } };
}

/** Serves `CONTENT` as `/a.bin` and `/b.bin`, and under `/slow/` too slowly for a test to finish. */
export function serveContent(directives = '') {
  const files = { 'a.bin': CONTENT, 'b.bin': CONTENT, 'slow/a.bin': CONTENT };
  return serveFiles(files, { server: `location /slow/ { limit_rate 8k; } ${directives}` });
}

/** A JSON-RPC server that this test started: Sluice's or real aria2's. */
export class RpcPeer {
  readonly port: number;
  /** Its download folder. */
  readonly dir: string;

  constructor(port: number, dir: string) {
    this.port = port;
    this.dir = dir;
  }

  get url(): string {
    return `http://127.0.0.1:${this.port}/jsonrpc`;
  }

  async post(message: unknown): Promise<Reply> {
    const body = typeof message === 'string' ? message : JSON.stringify(message);
    const response = await fetch(this.url, { method: 'POST', body });
    return { status: response.status, body: (await response.json()) as Reply['body'] };
  }

  send(method: string, ...params: unknown[]): Promise<Reply> {
    return this.post({
      jsonrpc: '2.0',
      id: 1,
      method: `aria2.${method}`,
      params: [TOKEN, ...params],
    });
  }

  /** Rejects with the message of an error. */
  async call<Result = string>(method: string, ...params: unknown[]): Promise<Result> {
    const { result, error } = (await this.send(method, ...params)).body;
    if (error) throw new Error(error.message);
    return result as Result;
  }

  async until(gid: string, status: string): Promise<Status> {
    await expect.poll(() => this.call('tellStatus', gid)).toMatchObject({ status });
    return this.call<Status>('tellStatus', gid);
  }

  async openSocket() {
    const socket = new WebSocket(this.url.replace('http', 'ws'));
    onTestFinished(() => socket.terminate());
    const received: { id?: unknown; method?: string; params?: { gid: string }[] }[] = [];
    socket.on('message', (data: Buffer) => received.push(JSON.parse(data.toString())));
    await once(socket, 'open');
    let lastId = 0;
    async function call(method: string, params: unknown[]) {
      const id = ++lastId;
      socket.send(JSON.stringify({ jsonrpc: '2.0', id, method, params }));
      await expect.poll(() => received.map((message) => message.id)).toContain(id);
      return received.find((message) => message.id === id) as Reply['body'];
    }
    return { socket, received, call };
  }
}

/** Sluice's server on a real engine in this process. `folders` may be added to at any time. */
export async function startSluice(settings: Partial<Settings> = {}) {
  const engine = await TestEngine.start(settings);
  const folders: string[] = [];
  async function serve() {
    const server = await startAria2Server({
      engine: engine.engine,
      home: engine.home,
      host: '127.0.0.1',
      port: 0,
      secret: SECRET,
      folders: () => folders,
      howToAllow: 'Ask the test.',
      onShutdown: () => undefined,
    });
    onTestFinished(() => server.close());
    return new RpcPeer(server.port, engine.out);
  }
  return { engine, folders, rpc: await serve(), serve };
}

export async function startRealAria2(): Promise<RpcPeer> {
  const [dir, port] = [tempFolder(), await freePort()];
  const child = spawn('aria2c', [
    ...['--no-conf', '--no-netrc', '--enable-dht=false', '--disable-ipv6', '--no-proxy=127.0.0.1'],
    ...['--enable-rpc', '--rpc-allow-origin-all', `--rpc-listen-port=${port}`],
    ...[`--rpc-secret=${SECRET}`, `--dir=${dir}`, `--stop-with-process=${process.pid}`],
    ...['--rpc-save-upload-metadata=false', '--show-console-readout=false'],
  ]);
  const closed = once(child, 'close');
  onTestFinished(async () => void (child.kill('SIGKILL') && (await closed)));
  let log = '';
  child.stdout.on('data', (chunk: Buffer) => (log += chunk.toString()));
  await expect.poll(() => log).toContain(`listening on TCP port ${port}`);
  return new RpcPeer(port, dir);
}

export function metalinkOf(files: Record<string, string>): string {
  const entries = Object.entries(files).map(
    ([name, inner]) => `<file name="${name}">${inner}</file>`,
  );
  const xml = `<?xml version="1.0"?><metalink xmlns="urn:ietf:params:xml:ns:metalink">${entries.join('')}</metalink>`;
  return Buffer.from(xml).toString('base64');
}
