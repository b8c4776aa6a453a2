import type { IncomingMessage, ServerResponse } from 'node:http';
import { hasCode } from '../../../shared/errors.ts';
import { readBody } from '../http/read-body.ts';
import { failure, type Answer, type Exchange } from './json-rpc.ts';
import { MAX_REQUEST_BYTES } from './session.ts';

export const RPC_PATH = '/jsonrpc';

/** Front ends are web pages from anywhere. Nothing here trusts a cookie or an address. */
const COMMON_HEADERS = {
  'Access-Control-Allow-Origin': '*',
  'Cache-Control': 'no-store',
  'X-Content-Type-Options': 'nosniff',
};
const CALLBACK_NAME = /^[a-z_$][\w$.]{0,200}$/i;

function send(response: ServerResponse, { status, body }: Answer, callback?: string): void {
  const json = JSON.stringify(body);
  const text = callback ? `${callback}(${json})` : json;
  response.writeHead(status, {
    ...COMMON_HEADERS,
    'Content-Type': callback ? 'text/javascript; charset=utf-8' : 'application/json-rpc',
    'Content-Length': Buffer.byteLength(text),
  });
  response.end(text);
}

/** `params` is Base64 of JSON. Without a method and an id, it is a whole batch. */
function answerQuery(query: URLSearchParams, exchange: Exchange): Promise<Answer> {
  // A plus sign that the client did not escape has been read as a space.
  const json = Buffer.from(query.get('params')?.replaceAll(' ', '+') ?? '', 'base64').toString();
  const [id, method] = [query.get('id') ?? undefined, query.get('method') ?? undefined];
  if (json === '') return exchange.answer({ id, method });
  if (id === undefined && method === undefined) return exchange.answerText(json);
  try {
    return exchange.answer({ id, method, params: JSON.parse(json) as unknown });
  } catch {
    return exchange.answer(undefined);
  }
}

async function answerBody(request: IncomingMessage, exchange: Exchange): Promise<Answer> {
  try {
    return await exchange.answerText((await readBody(request, MAX_REQUEST_BYTES)).toString());
  } catch (error) {
    if (hasCode(error, 'limit-exceeded')) return failure(413, -32600, error.message);
    throw error;
  }
}

export async function serveHttpCall(
  request: IncomingMessage,
  response: ServerResponse,
  exchange: Exchange,
): Promise<void> {
  const [path, ...search] = (request.url ?? '').split('?');
  switch (path === RPC_PATH && request.method) {
    case 'POST':
      return send(response, await answerBody(request, exchange));
    case 'GET': {
      const query = new URLSearchParams(search.join('?'));
      const callback = query.get('jsoncallback') ?? undefined;
      return callback === undefined || CALLBACK_NAME.test(callback)
        ? send(response, await answerQuery(query, exchange), callback)
        : send(response, failure(400, -32600, 'jsoncallback must be the name of a function.'));
    }
    case 'OPTIONS':
      response.writeHead(200, {
        ...COMMON_HEADERS,
        'Access-Control-Allow-Methods': 'POST, GET, OPTIONS',
        'Access-Control-Allow-Headers': request.headers['access-control-request-headers'] ?? '*',
        'Access-Control-Allow-Private-Network': 'true',
        'Access-Control-Max-Age': 1_728_000,
      });
      return void response.end();
    default:
      return send(response, failure(404, -32600, `Sluice answers JSON-RPC at ${RPC_PATH} only.`));
  }
}
