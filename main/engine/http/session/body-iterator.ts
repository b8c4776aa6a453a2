import { deferred, type Deferred } from '../../../base/async/abort.ts';
import type { Body } from '../../../base/net/http-message.ts';

const AHEAD_BYTES = 1 << 20;

/** Turns a body that pushes reused buffers into an async iterator. It closes the body. */
export async function* iterateBody(body: Body): AsyncGenerator<Uint8Array> {
  let [filling, lent] = [Buffer.alloc(0), Buffer.alloc(0)];
  const state = { length: 0, hasEnded: false };
  let arrival = deferred();
  let room: Deferred<void> | undefined;
  const consumed = body.consume((chunk) => {
    const needed = state.length + chunk.length;
    if (needed > filling.length)
      filling = Buffer.concat([filling], Math.max(needed, 2 * filling.length));
    state.length += chunk.copy(filling, state.length);
    arrival.resolve();
    return state.length < AHEAD_BYTES ? undefined : (room = deferred()).promise;
  });
  const end = (): void => {
    state.hasEnded = true;
    arrival.resolve();
  };
  consumed.then(end, end);
  try {
    for (;;) {
      if (state.length === 0 && !state.hasEnded) await (arrival = deferred()).promise;
      const { length } = state;
      if (length === 0 && state.hasEnded) return await consumed;
      [filling, lent, state.length] = [lent, filling, 0];
      room?.resolve();
      yield lent.subarray(0, length);
    }
  } finally {
    body.close();
    room?.resolve();
  }
}
