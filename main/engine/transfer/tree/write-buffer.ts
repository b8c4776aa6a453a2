import { ignore } from '../../../base/async/abort.ts';
import type { StagedFile } from '../../backends/location.ts';

const GATHERED_BYTES = 2 << 20;

/**
 * A network gives small chunks, and each write costs a trip to another thread. This writes large
 * ones, while the next is being gathered.
 */
export function withWriteBuffer(file: StagedFile, size: number): StagedFile {
  const capacity = Math.max(1, Math.min(size, GATHERED_BYTES));
  const spare: Buffer[] = [];
  let buffer: Buffer | undefined;
  let length = 0;
  /** Once it has failed, nothing more is written, so no gap can follow. */
  let writing = Promise.resolve();

  function writeGathered(): Promise<void> {
    const [full, fullLength] = [buffer, length];
    [buffer, length] = [undefined, 0];
    if (!full) return writing;
    writing = writing.then(async () => {
      await file.write(full.subarray(0, fullLength));
      spare.push(full);
    });
    writing.catch(ignore);
    return writing;
  }

  return {
    offset: file.offset,
    async write(chunk) {
      for (let done = 0; done < chunk.length;) {
        const piece = chunk.subarray(done, done + capacity - length);
        (buffer ??= spare.pop() ?? Buffer.allocUnsafe(capacity)).set(piece, length);
        done += piece.length;
        length += piece.length;
        if (length < capacity) return;
        const earlier = writing;
        void writeGathered();
        await earlier;
      }
    },
    // After a failed write, what came before it is still worth recording.
    flush: () =>
      writeGathered()
        .catch(ignore)
        .then(() => file.flush()),
    seal: () => writeGathered().then(() => file.seal()),
    publish: (replace) => file.publish(replace),
    close: () => writing.catch(ignore).then(() => file.close()),
  };
}
