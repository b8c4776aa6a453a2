import { once } from 'node:events';
import {
  createServer,
  type IncomingMessage,
  type OutgoingHttpHeaders,
  type ServerResponse,
} from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { onTestFinished } from 'vitest';

export type Script = (request: IncomingMessage, response: ServerResponse) => unknown;

export interface ScriptedServer {
  /** Without a trailing slash. */
  url: string;
  host: string;
  /** May be swapped at any time. */
  script: Script;
  requests: IncomingMessage[];
  sockets: Set<Socket>;
  /** Responses that have neither ended nor lost their connection, oldest first. */
  open: Set<ServerResponse>;
}

/** For misbehaviour that no real server shows on demand. It stops when the test ends. */
export async function startScripted(script: Script): Promise<ScriptedServer> {
  const server = createServer((request, response) => {
    scripted.requests.push(request);
    scripted.open.add(response);
    response.on('close', () => scripted.open.delete(response));
    scripted.script(request, response);
  });
  server.on('connection', (socket) => {
    scripted.sockets.add(socket);
    socket.on('close', () => scripted.sockets.delete(socket));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  const scripted: ScriptedServer = {
    url: `http://${host}`,
    host,
    script,
    requests: [],
    sockets: new Set(),
    open: new Set(),
  };
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return scripted;
}

/** Starts a file and never ends it. */
export const endless: Script = (_, response) => response.writeHead(200).write('x');

export interface FileScript {
  headers?: OutgoingHttpHeaders;
  /** Sends at most this many bytes of each answer, and then hangs. */
  hangAfter?: number;
  /** Sends at most this many bytes of each answer, and then drops the connection. */
  cutAfter?: number;
}

/** The first byte that a request asks for. */
export function rangeStart({ headers }: IncomingMessage): number {
  return Number(/bytes=(\d+)/.exec(headers.range ?? '')?.[1] ?? 0);
}

/** Serves content with ranges and `If-Range`, as the base for a misbehaviour. */
export function file(
  content: Buffer,
  { headers = {}, hangAfter, cutAfter }: FileScript = {},
): Script {
  return (request, response) => {
    const condition = request.headers['if-range'];
    const holds =
      condition === undefined || [headers.etag, headers['last-modified']].includes(condition);
    const range = holds ? /bytes=(\d+)-(\d*)/.exec(request.headers.range ?? '') : null;
    const start = Number(range?.[1] ?? 0);
    if (range && start >= content.length) return response.writeHead(416).end();
    const body = content.subarray(start, range?.[2] ? Number(range[2]) + 1 : undefined);
    response.writeHead(range ? 206 : 200, {
      'accept-ranges': 'bytes',
      'content-length': body.length,
      ...(range && {
        'content-range': `bytes ${start}-${start + body.length - 1}/${content.length}`,
      }),
      ...headers,
    });
    const limit = hangAfter ?? cutAfter ?? Infinity;
    if (body.length <= limit) return response.end(body);
    return response.write(
      body.subarray(0, limit),
      () => cutAfter !== undefined && response.socket?.end(),
    );
  };
}
