import { createHash } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { startScripted } from '../scripted-server.ts';

export interface S3Request {
  request: IncomingMessage;
  response: ServerResponse;
  key: string;
  query: URLSearchParams;
  /** Of a copy. */
  source: string | undefined;
  fail: (status: number, code: string) => true;
}

/** Returns a true value once it has answered. */
export type S3Quirk = (request: S3Request) => unknown;

const MODIFIED = new Date('2024-01-01');
const tagOf = (content: Buffer): string => `"${createHash('md5').update(content).digest('hex')}"`;

function listingOf(objects: Map<string, Buffer>, prefix: string): string {
  const rows = [...objects]
    .filter(([key]) => key.startsWith(prefix))
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, content]) => {
      const end = key.indexOf('/', prefix.length) + 1;
      if (end > 0) return `<CommonPrefixes><Prefix>${key.slice(0, end)}</Prefix></CommonPrefixes>`;
      const facts = `<Size>${content.length}</Size><ETag>${tagOf(content)}</ETag>`;
      return `<Contents><Key>${key}</Key>${facts}<LastModified>${MODIFIED.toISOString()}</LastModified></Contents>`;
    });
  return `<ListBucketResult><IsTruncated>false</IsTruncated>${[...new Set(rows)].join('')}</ListBucketResult>`;
}

/** A bucket in memory, for the quirks of services that cannot be run here. */
export async function startScriptedS3(
  content: Record<string, string | Buffer>,
  quirk: S3Quirk = () => false,
) {
  const objects = new Map(Object.entries(content).map(([key, value]) => [key, Buffer.from(value)]));
  const keyIn = (path: string): string => decodeURIComponent(path).replace(/^\/?bucket\/?/, '');
  const server = await startScripted(async (request, response) => {
    const { pathname, searchParams: query } = new URL(request.url ?? '', 'http://s3');
    const [key, body] = [keyIn(pathname), await buffer(request)];
    const copied = request.headers['x-amz-copy-source'];
    const source = typeof copied === 'string' ? keyIn(copied) : undefined;
    const fail = (status: number, code: string) => (
      response
        .writeHead(status)
        .end(`<Error><Code>${code}</Code><Message>${code}</Message></Error>`),
      true as const
    );
    if (quirk({ request, response, key, query, source, fail })) return;
    if (query.has('list-type')) return response.end(listingOf(objects, query.get('prefix') ?? ''));
    if (request.method === 'DELETE') return (objects.delete(key), response.writeHead(204).end());
    const stored =
      request.method === 'PUT' && source === undefined ? body : objects.get(source ?? key);
    if (!stored) return fail(404, 'NoSuchKey');
    if (request.method !== 'PUT') {
      const headers = {
        etag: tagOf(stored),
        'last-modified': MODIFIED.toUTCString(),
        'content-length': stored.length,
      };
      return response.writeHead(200, headers).end(stored);
    }
    objects.set(key, stored);
    return response.end(
      source && `<CopyObjectResult><ETag>${tagOf(stored)}</ETag></CopyObjectResult>`,
    );
  });
  return {
    objects,
    requests: server.requests,
    at: (path: string) => `s3://key:secret@bucket/${path}?endpoint=${server.url}`,
  };
}
