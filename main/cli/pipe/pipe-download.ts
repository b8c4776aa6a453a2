import type { OpenStreamRequest, StreamVersion } from '../../../shared/api/download-streams.ts';
import type { EngineClient } from '../../../shared/api/index.ts';
import type { Checksum } from '../../../shared/checksum.ts';
import { hasCode, SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { delay, ignore, unlessAborted } from '../../base/async/abort.ts';
import { stdout } from '../output/streams.ts';
import type { StreamTarget } from './stream-target.ts';
import { changed, WrittenBytes } from './written-bytes.ts';

const MAX_BACKOFF_MS = 60_000;
const PACED_SLICES_PER_SECOND = 10;

export interface PipeRequest {
  open: Omit<OpenStreamRequest, 'resume'>;
  target: StreamTarget;
  checksum: Checksum | undefined;
  retries: number | undefined;
  retryWaitMs: number | undefined;
  /** Bytes a second; 0 is no limit. */
  speedLimit: number;
  onRetry(error: SluiceError): void;
}

/** Writes one download to standard output, in order. It stops early if the reader leaves. */
export class PipeDownload {
  readonly #engine: EngineClient;
  readonly #request: PipeRequest;
  readonly #signal: AbortSignal;
  readonly #written: WrittenBytes;
  #version: StreamVersion | undefined;

  constructor(engine: EngineClient, request: PipeRequest, signal: AbortSignal) {
    this.#engine = engine;
    this.#request = request;
    this.#signal = signal;
    this.#written = new WrittenBytes(request.checksum?.algorithm ?? 'sha1');
  }

  get bytesWritten(): number {
    return this.#written.count;
  }

  async run(): Promise<void> {
    await this.#transfer();
    const { checksum, target } = this.#request;
    const { hex: actual, count: bytes } = this.#written;
    if (!checksum || stdout.closed || actual === checksum.hex) return;
    const params = { algorithm: checksum.algorithm, actual, expected: checksum.hex };
    const message =
      target === 'stdout'
        ? msg('download.stream-wrong', { ...params, bytes })
        : msg('verify.checksum', params);
    throw new SluiceError('checksum-mismatch', message);
  }

  /** As for a task, progress starts the count of failures again. */
  async #transfer(): Promise<void> {
    const { retry } = await this.#engine.call('settings.get', {});
    const { retries = retry.retries, retryWaitMs } = this.#request;
    for (let failures = 0; ;) {
      const before = this.#written.count;
      try {
        if (await this.#readOneAnswer()) return;
        if (this.#written.count === before) throw changed();
      } catch (error) {
        if (!(error instanceof SluiceError)) throw error;
        // Another process takes the engine over, and the download goes on there.
        if (hasCode(error, 'engine-closed')) continue;
        failures = this.#written.count > before ? 1 : failures + 1;
        if (!error.retryable || failures > retries) throw error;
        this.#request.onRetry(error);
        const growth = retry.backoff === 'fixed' ? 1 : 2 ** (failures - 1);
        await delay(retryWaitMs ?? Math.min(retry.waitMs * growth, MAX_BACKOFF_MS), this.#signal);
      }
    }
  }

  /** False if the answer was whole, but only a part of the file. */
  async #readOneAnswer(): Promise<boolean> {
    const [engine, signal, written] = [this.#engine, this.#signal, this.#written];
    const at = written.resumeAt;
    const resume = this.#version && at > 0 ? { at, version: this.#version } : undefined;
    const opening = engine.call('downloads.openStream', { ...this.#request.open, resume });
    const { id, start, version } = await unlessAborted(opening, signal);
    try {
      const known = written.count > 0 ? this.#version?.size : null;
      if (known && version.size !== known) throw changed();
      this.#version = version;
      const newBytesOf = written.continuation(start);
      let position = start;
      while (!stdout.closed) {
        const base64 = await unlessAborted(engine.call('downloads.readStream', { id }), signal);
        if (base64 === null) return position >= Math.max(version.size ?? 0, written.count);
        const chunk = Buffer.from(base64, 'base64');
        position += chunk.length;
        if (position > (version.size ?? Infinity))
          throw new SluiceError('bad-response', msg('download.mismatch.bad-ranges'));
        await this.#write(newBytesOf(chunk));
      }
      return true;
    } finally {
      await engine.call('downloads.closeStream', { id }).catch(ignore);
    }
  }

  async #write(bytes: Buffer): Promise<void> {
    const { speedLimit, target } = this.#request;
    const step = speedLimit > 0 ? Math.ceil(speedLimit / PACED_SLICES_PER_SECOND) : bytes.length;
    for (let at = 0; at < bytes.length && !stdout.closed; at += step) {
      const slice = bytes.subarray(at, at + step);
      if (target === 'stdout') stdout.write(slice);
      this.#written.add(slice);
      await unlessAborted(stdout.flushed(), this.#signal);
      if (speedLimit > 0) await delay((slice.length * 1000) / speedLimit, this.#signal);
    }
  }
}
