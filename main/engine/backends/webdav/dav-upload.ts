import type { OutgoingHttpHeaders } from 'node:http';
import type { StagedFile, StageRequest } from '../location.ts';
import type { HttpExchange } from '../../http/session/exchange.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import type { DavClient, DavRequest } from './dav-client.ts';
import { endedEarly } from '../remote/remote-errors.ts';

/** A body that is held can be sent again, and needs no round trip to ask whether it is welcome. */
export const HELD_BYTES = 1 << 20;

export type Upload = Omit<StagedFile, 'publish'>;

/** Nextcloud and ownCloud keep this time. Others ignore it. */
export function timeHeader({ mtimeMs }: StageRequest): OutgoingHttpHeaders {
  return mtimeMs > 86_400_000 ? { 'x-oc-mtime': Math.floor(mtimeMs / 1000) } : {};
}

/** One PUT to `via`. WebDAV has no way to continue it, so each run starts at the first byte. */
export function startUpload(
  client: DavClient,
  { path, via, size }: Pick<StageRequest, 'path' | 'via' | 'size'>,
  headers: OutgoingHttpHeaders,
  call: CallOptions,
): Upload {
  const put: DavRequest = {
    method: 'PUT',
    path: via,
    requestKind: 'upload',
    headers: { ...headers, 'content-length': size, 'content-type': 'application/octet-stream' },
  };
  const unresumable = { offset: 0, flush: () => Promise.resolve(null) };
  if (size <= HELD_BYTES) {
    const body = Buffer.allocUnsafe(size);
    let length = 0;
    return {
      ...unresumable,
      write(chunk) {
        body.set(chunk, length);
        length += chunk.length;
        return Promise.resolve();
      },
      seal: async () =>
        void client.checked(
          await statusOf(await client.send({ ...put, body: body.subarray(0, length) }, call)),
          path,
        ),
      close: () => Promise.resolve(),
    };
  }

  let exchange: HttpExchange | undefined;
  let sent = 0;
  async function seal(): Promise<void> {
    const status = exchange ? await statusOf(await exchange.finish()) : 0;
    client.checked(status, path);
  }
  return {
    ...unresumable,
    async write(chunk) {
      exchange ??= await client.send(
        { ...put, streams: true, headers: { ...put.headers, expect: '100-continue' } },
        call,
      );
      sent += chunk.length;
      // An answer to the last bytes may arrive before their write has returned.
      if ((await exchange.write(chunk)) || sent === size) return;
      await seal();
      throw endedEarly(client.displayPathOf(path));
    },
    seal,
    close: () => Promise.resolve(exchange?.hangUp()),
  };
}

async function statusOf(answer: HttpExchange): Promise<number> {
  await answer.discard();
  return answer.status;
}
