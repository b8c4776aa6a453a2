import { hasCode, SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import type { PartFile } from '../../../base/fs/part-file.ts';
import { withCheckpoints } from '../../transfer/checkpoint-timer.ts';
import type { Media } from './containers.ts';
import { bytesOf, type Assembly, type HlsCheckpoint, type HlsContext } from './spec.ts';
import { fetchInOrder } from './ordered-fetch.ts';
import type { Piece } from './hls/segments.ts';
import type { StreamSource } from './segment-fetcher.ts';
import { streamLayoutOf } from './transport-stream.ts';

const WRITE_BYTES = 1 << 20;

function withPiece(assembly: Assembly, piece: Piece, { container, bytes }: Media): Assembly {
  const { track, seconds, startsRun } = piece;
  const start = bytesOf(assembly);
  const last = assembly.runs.at(-1);
  if (last?.track === track && last.container !== container) {
    throw new SluiceError(
      'unsupported',
      msg('video.container-changes', { from: last.container, to: container }),
    );
  }
  if (container === 'mp4' && startsRun && !piece.isInit && !bytes.includes('moov'))
    throw new SluiceError('bad-response', msg('video.no-init'));
  const end = start + bytes.length;
  const layout = container === 'ts' ? streamLayoutOf(bytes) : undefined;
  // Not every playlist marks the place where the streams change.
  const changesStreams = layout !== undefined && layout !== (last?.layout ?? layout);
  const runs =
    last && !startsRun && !changesStreams
      ? assembly.runs.with(-1, { ...last, end, seconds: last.seconds + seconds })
      : [...assembly.runs, { track, container, start, end, seconds, layout }];
  return { pieces: assembly.pieces + 1, lastStart: start, runs };
}

/** A server that limits connections says so in many ways. */
function mayBeTooManyConnections(error: unknown): error is SluiceError {
  return hasCode(error, 'forbidden') || (error instanceof SluiceError && error.retryable);
}

/** Appends a video's pieces to its partial file, and records how far that has got. */
export class Assembler {
  /** Ahead of the stored one by up to a second. */
  checkpoint: HlsCheckpoint;

  readonly #context: HlsContext;
  readonly #part: PartFile;
  readonly #pieces: Piece[];
  readonly #totalSeconds: number;

  constructor(context: HlsContext, part: PartFile, checkpoint: HlsCheckpoint, pieces: Piece[]) {
    this.#context = context;
    this.#part = part;
    this.checkpoint = checkpoint;
    this.#pieces = pieces;
    this.#totalSeconds = pieces.reduce((sum, { seconds }) => sum + seconds, 0);
  }

  async append(piece: Piece, media: Media): Promise<void> {
    const assembly = withPiece(this.checkpoint.assembly, piece, media);
    for (let at = 0; at < media.bytes.length; at += WRITE_BYTES)
      await this.#part.write(assembly.lastStart + at, media.bytes.subarray(at, at + WRITE_BYTES));
    this.checkpoint = { ...this.checkpoint, assembly };
    // No playlist tells its size, so the total is a guess from the length that has arrived.
    const seconds = assembly.runs.reduce((sum, run) => sum + run.seconds, 0);
    const guess = Math.round((bytesOf(assembly) * this.#totalSeconds) / seconds);
    const { bytes } = this.#context.task;
    this.#context.setProgress(bytes, seconds > 0 ? Math.max(bytes, guess) : null);
  }

  /** Resolves when every piece is on disk. */
  async fetchRest(source: StreamSource, maxConnections: number): Promise<void> {
    const context = this.#context;
    context.setPhase('transferring');
    const fetchAll = async (): Promise<void> => {
      for (let connections = maxConnections; ; connections >>= 1) {
        context.setProgress(bytesOf(this.checkpoint.assembly), context.task.totalBytes);
        try {
          return await this.#fetch(source, connections);
        } catch (error) {
          if (connections === 1 || !mayBeTooManyConnections(error)) throw error;
          if (hasCode(error, 'timeout')) throw error;
          context.log(msg('video.fewer-connections', { cause: error.template }));
        }
      }
    };
    const record = (): Promise<void> => this.#record();
    await withCheckpoints(() => this.checkpoint.assembly.pieces, record, fetchAll);
    await this.#part.drain();
    await record();
  }

  #fetch(source: StreamSource, connections: number): Promise<void> {
    const context = this.#context;
    return fetchInOrder({
      pieces: this.#pieces.slice(this.checkpoint.assembly.pieces),
      connections,
      signal: context.signal,
      fetch: (piece, signal, onArrival) =>
        source.media(piece, signal, (bytes) => {
          context.addBytes(bytes);
          return onArrival(bytes);
        }),
      write: (piece, media) => this.append(piece, media),
    });
  }

  async #record(): Promise<void> {
    const { checkpoint } = this;
    const end = bytesOf(checkpoint.assembly);
    const [flushed] = await this.#part.flush();
    if (flushed?.start === 0 && flushed.end >= end)
      await this.#context.save({ checkpoint, segments: [{ start: 0, end }] });
  }
}
