import { SluiceError } from '../../../../shared/errors.ts';
import type { StagedFile, StageRequest } from '../location.ts';
import type { HttpExchange } from '../../http/upload/request.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import type { DavClient, DavRequest } from './dav-client.ts';

/** A body that is held can be sent again, and needs no round trip to ask whether it is welcome. */
export const HELD_BYTES = 1 << 20;

export type Upload = Omit<StagedFile, 'publish'>;

/** WebDAV has no way to continue an upload, so each run starts at the first byte. */
export function startUpload(client: DavClient, request: StageRequest, call: CallOptions): Upload {
  const { path, via, size, mtimeMs } = request;
  const put: DavRequest = {
    method: 'PUT',
    path: via,
    lane: 'upload',
    headers: {
      'content-length': size,
      'content-type': 'application/octet-stream',
      // Nextcloud and ownCloud keep this time. Others ignore it.
      ...(mtimeMs > 86_400_000 && { 'x-oc-mtime': Math.floor(mtimeMs / 1000) }),
    },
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
      // An answer to the last bytes may overtake the word that they were sent.
      if ((await exchange.write(chunk)) || sent === size) return;
      await seal();
      throw new SluiceError(
        'bad-response',
        `The server ended the upload of ${client.placeOf(path)} early.`,
      );
    },
    seal,
    close: () => Promise.resolve(exchange?.hangUp()),
  };
}

async function statusOf(answer: HttpExchange): Promise<number> {
  await answer.discard();
  return answer.status;
}
