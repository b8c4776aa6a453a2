import type { PartFile } from '../../../../base/fs/part-file.ts';
import type { TaskContext } from '../../../queue/task-runner.ts';
import type { Body } from '../../../../base/net/http-message.ts';

/** Where a body's next byte goes, and how far it should go. `end` may move at any time. */
export interface Cursor {
  position: number;
  end: number;
  /** Called after each write. At `end`, it may move `end` on. */
  advanced?(bytes: number): void;
}

/**
 * Writes a body into the partial file at the pace that the bandwidth and the disk allow, until
 * the body or the cursor ends. Returns how many bytes it had to leave over of the last chunk.
 */
export async function writeBody(
  body: Body,
  cursor: Cursor,
  part: PartFile,
  context: Pick<TaskContext, 'throttle' | 'addBytes'>,
  signal: AbortSignal,
): Promise<number> {
  const { throttle } = context;
  let leftOver = 0;
  const wanted = (chunk: Buffer): number =>
    Math.max(0, Math.min(chunk.length, cursor.end - cursor.position));

  const write = (bytes: Buffer): Promise<void> | undefined => {
    const hasRoom = part.write(cursor.position, bytes);
    cursor.position += bytes.length;
    context.addBytes(bytes.length);
    cursor.advanced?.(bytes.length);
    return hasRoom;
  };
  const closeAtEnd = (rest: number): void => {
    if (cursor.position < cursor.end) return;
    leftOver = rest;
    body.close();
  };
  const writeSlowly = async (chunk: Buffer): Promise<void> => {
    let rest = chunk;
    while (wanted(rest) > 0) {
      // The cursor's end may have moved during the wait.
      const length = Math.min(await throttle.take(wanted(rest), signal), wanted(rest));
      await write(rest.subarray(0, length));
      rest = rest.subarray(length);
    }
    closeAtEnd(rest.length);
  };

  await body.consume((chunk) => {
    signal.throwIfAborted();
    if (throttle.limited || wanted(chunk) < chunk.length) return writeSlowly(Buffer.from(chunk));
    const hasRoom = write(chunk);
    closeAtEnd(0);
    return hasRoom;
  });
  return leftOver;
}
