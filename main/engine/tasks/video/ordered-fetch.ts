import { deferred, ignore, unlessAborted, withChildSignal } from '../../../base/async/abort.ts';
import type { Media } from './containers.ts';
import type { Piece } from './hls/segments.ts';
import type { OnArrival } from './segment-fetcher.ts';

/** With this much in memory, only the piece that the file needs next goes on arriving. */
const MAX_HELD_BYTES = 48 << 20;

export interface OrderedFetch {
  pieces: readonly Piece[];
  connections: number;
  signal: AbortSignal;
  fetch: (piece: Piece, signal: AbortSignal, onArrival: OnArrival) => Promise<Media>;
  write: (piece: Piece, media: Media) => Promise<void>;
}

/** Fetches several pieces at once and writes them in order, up to the first that fails. */
export function fetchInOrder(work: OrderedFetch): Promise<void> {
  const { pieces, connections, fetch, write } = work;
  return withChildSignal(work.signal, async (signal) => {
    const ahead: { media: Promise<Media>; bytes: number }[] = [];
    let current: (typeof ahead)[number] | undefined;
    let advanced = deferred();
    let heldBytes = 0;
    function start(piece: Piece | undefined): void {
      if (!piece) return;
      const media = fetch(piece, signal, (bytes) => {
        entry.bytes += bytes;
        heldBytes += bytes;
        // A next piece with no bytes yet may be waiting for this one's connection.
        const mayHold = entry !== current && (current?.bytes ?? 0) > 0;
        return mayHold && heldBytes > MAX_HELD_BYTES
          ? unlessAborted(advanced.promise, signal)
          : undefined;
      });
      // Its failure is raised when its turn comes.
      media.catch(ignore);
      const entry = { media, bytes: 0 };
      ahead.push(entry);
    }
    pieces.slice(0, connections).forEach(start);
    for (const [index, piece] of pieces.entries()) {
      const next = (current = ahead.shift());
      if (!next) return;
      advanced.resolve();
      advanced = deferred();
      await write(piece, await next.media);
      heldBytes -= next.bytes;
      signal.throwIfAborted();
      start(pieces[index + connections]);
    }
  });
}
