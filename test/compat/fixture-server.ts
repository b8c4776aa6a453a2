import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';

export const LOGIN = { user: 'ada', password: 'not a real password' };
export const LOCATION_LOGIN = { user: 'grace', password: 'nor is this one' };

/** Blocks that differ from their neighbours, yet compress well enough to be committed. */
export function numberedBlocks(bytes: number): Buffer {
  const content = Buffer.alloc(bytes);
  for (let at = 0; at < bytes; at += 4096)
    content.fill(`${at / 4096};`, at, Math.min(at + 4096, bytes));
  return content;
}

export const LARGE_FILE = numberedBlocks(3 << 20);
export const PAUSED_AT = 1 << 20;

const FILES: Record<string, Buffer> = {
  '/large.bin': LARGE_FILE,
  '/small.txt': Buffer.from('A small file.\n'),
  '/index.html': Buffer.from('<a href="small.txt">Small</a>'),
};
const MODIFIED = 'Thu, 01 Jan 2026 00:00:00 GMT';

export interface FixtureServer {
  /** With the port. */
  host: string;
  /** While set, the large file hangs after `PAUSED_AT` bytes. */
  hangs: boolean;
  /** The first byte of each request for the large file. */
  rangeStarts: number[];
  close(): void;
}

/** Gives the same answers whenever a fixture is recorded or replayed. Everything needs a login. */
export async function startFixtureServer(): Promise<FixtureServer> {
  const server = createServer((request, response) => {
    const isDav = request.url?.startsWith('/dav');
    const { user, password } = isDav ? LOCATION_LOGIN : LOGIN;
    if (request.headers.authorization !== `Basic ${btoa(`${user}:${password}`)}`)
      response.writeHead(401, { 'www-authenticate': 'Basic realm="Fixture"' }).end();
    else if (isDav) listFolder(request, response);
    else sendFile(request, response, fixture);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const fixture: FixtureServer = {
    host: `127.0.0.1:${(server.address() as AddressInfo).port}`,
    hangs: false,
    rangeStarts: [],
    close: () => server.close().closeAllConnections(),
  };
  return fixture;
}

function sendFile(request: IncomingMessage, response: ServerResponse, fixture: FixtureServer) {
  const content = FILES[request.url ?? ''];
  if (!content) return response.writeHead(404).end();
  const range = /bytes=(\d+)-(\d*)/.exec(request.headers.range ?? '');
  const start = Number(range?.[1] ?? 0);
  const body = content.subarray(start, range?.[2] ? Number(range[2]) + 1 : undefined);
  response.writeHead(range ? 206 : 200, {
    etag: '"1"',
    'last-modified': MODIFIED,
    'accept-ranges': 'bytes',
    'content-length': body.length,
    'content-type': request.url?.endsWith('.html') ? 'text/html' : 'application/octet-stream',
    ...(range && {
      'content-range': `bytes ${start}-${start + body.length - 1}/${content.length}`,
    }),
  });
  if (content !== LARGE_FILE) return response.end(body);
  fixture.rangeStarts.push(start);
  return fixture.hangs ? response.write(body.subarray(0, PAUSED_AT)) : response.end(body);
}

function listFolder(request: IncomingMessage, response: ServerResponse) {
  const entry = (href: string, properties: string) =>
    `<response><href>${href}</href><propstat><prop>${properties}` +
    `<getlastmodified>${MODIFIED}</getlastmodified></prop>` +
    '<status>HTTP/1.1 200 OK</status></propstat></response>';
  const entries = [entry('/dav/', '<resourcetype><collection/></resourcetype>')];
  if (request.headers.depth !== '0')
    entries.push(entry('/dav/a.txt', '<resourcetype/><getcontentlength>3</getcontentlength>'));
  response
    .writeHead(207, { 'content-type': 'application/xml' })
    .end(`<?xml version="1.0"?><multistatus xmlns="DAV:">${entries.join('')}</multistatus>`);
}
