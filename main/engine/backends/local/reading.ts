import { open } from 'node:fs/promises';
import { ignore } from '../../../base/async/abort.ts';
import { READ_FLAGS } from '../../../base/fs/create-copy.ts';
import { rethrowDiskError } from '../../../base/fs/errors.ts';
import { rawPath } from '../../../base/fs/raw-names.ts';

const MAX_CHUNK_BYTES = 2 << 20;

/** Reads the next chunk while the caller writes this one. */
export async function* readAhead(
  path: string,
  offset: number,
  signal: AbortSignal,
): AsyncGenerator<Uint8Array> {
  const rethrow = rethrowDiskError('read', path);
  const handle = await open(rawPath(path), READ_FLAGS).catch(rethrow);
  let reading: Promise<{ bytesRead: number }> | undefined;
  try {
    const length = Math.min(MAX_CHUNK_BYTES, (await handle.stat().catch(rethrow)).size + 1);
    let [buffer, spare] = [Buffer.allocUnsafeSlow(length), Buffer.allocUnsafeSlow(length)];
    reading = handle.read(buffer, 0, length, offset);
    for (let position = offset; ; [buffer, spare] = [spare, buffer]) {
      const { bytesRead }: { bytesRead: number } = await reading.catch(rethrow);
      if (bytesRead === 0) return;
      signal.throwIfAborted();
      reading = handle.read(spare, 0, length, (position += bytesRead));
      reading.catch(ignore);
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await reading?.catch(ignore);
    await handle.close();
  }
}
