import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { z } from 'zod';
import type { EngineClient } from '../../../shared/api/index.ts';
import { SluiceError, toErrorInfo, type ErrorCode } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { validate } from '../../../shared/validation.ts';
import { listen, LOOPBACK, type Listening } from '../http/listen.ts';
import { readBody } from '../http/read-body.ts';
import { addLinks, capture, captureSchema, linksSchema } from './hand-off.ts';
import type { Pairings } from './pairings.ts';

const MAX_GREETING_BYTES = 4096;
const MAX_LINKS_BYTES = 16 * 1024 ** 2;
/** The browser sets this header, and no web page can give it such a value. */
const EXTENSION_ORIGIN = /^(chrome|moz)-extension:\/\/[\w-]{1,64}$/;

const pairSchema = z.object({ name: z.string().regex(/^[\w .-]{1,40}$/) });
const helloSchema = z.object({ id: z.string(), challenge: z.string() });

const STATUSES: Partial<Record<ErrorCode, number>> = { 'limit-exceeded': 413, 'server-busy': 429 };

export interface HandOffServerOptions {
  engine: EngineClient;
  pairings: Pairings;
  port: number;
}

async function readJson<Value>(
  request: IncomingMessage,
  schema: z.ZodType<Value>,
  maxBytes: number,
) {
  const body = await readBody(request, maxBytes);
  let value: unknown;
  try {
    value = JSON.parse(body.toString());
  } catch {
    throw new SluiceError('invalid-input', msg('rpc.notJson'));
  }
  return validate(schema, value);
}

function send(response: ServerResponse, status: number, body: unknown): void {
  response.writeHead(status, { 'Content-Type': 'application/json' }).end(JSON.stringify(body));
}

function refuse(response: ServerResponse, status: number, message: string): void {
  send(response, status, { error: { message } });
}

async function answer(
  request: IncomingMessage,
  response: ServerResponse,
  { engine, pairings }: HandOffServerOptions,
): Promise<void> {
  const { origin = '', authorization = '' } = request.headers;
  if (!EXTENSION_ORIGIN.test(origin)) {
    return refuse(response, 403, "This port answers only Sluice's browser extension.");
  }
  response.setHeader('Access-Control-Allow-Origin', origin);
  response.setHeader('Access-Control-Allow-Headers', 'Authorization, Content-Type');
  if (request.method === 'OPTIONS') return void response.writeHead(204).end();

  const route = request.method === 'POST' && request.url;
  if (route === '/v1/pair') {
    const { name } = await readJson(request, pairSchema, MAX_GREETING_BYTES);
    return send(response, 200, pairings.request(origin, name));
  }
  if (route === '/v1/hello') {
    const { id, challenge } = await readJson(request, helloSchema, MAX_GREETING_BYTES);
    return send(response, 200, pairings.standing(origin, id, challenge));
  }
  if (!pairings.admits(origin, authorization.replace(/^Bearer /, ''))) {
    return refuse(response, 401, 'This browser is not paired with Sluice.');
  }
  if (route === '/v1/add') {
    const { links } = await readJson(request, linksSchema, MAX_LINKS_BYTES);
    return send(response, 200, await addLinks(engine, links));
  }
  if (route === '/v1/capture') {
    const browserLeft = new AbortController();
    response.on('close', () => browserLeft.abort());
    const { link } = await readJson(request, captureSchema, MAX_LINKS_BYTES);
    return send(response, 200, await capture(engine, link, browserLeft.signal));
  }
  refuse(response, 404, 'This version of Sluice does not know the request.');
}

/** Listens for the browser extension, on loopback only. */
export function startHandOffServer(options: HandOffServerOptions): Promise<Listening> {
  const server = createServer((request, response) => {
    answer(request, response, options).catch((error: unknown) => {
      const { code, message } = toErrorInfo(error);
      refuse(response, STATUSES[code] ?? 400, message);
    });
  });
  return listen(server, LOOPBACK, options.port);
}
