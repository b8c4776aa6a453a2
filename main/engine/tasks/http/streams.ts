import { randomUUID } from 'node:crypto';
import type { OpenedStream, OpenStreamRequest } from '../../../../shared/api/download-streams.ts';
import { hasCode, SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { deferred, onAbort, type Deferred } from '../../../base/async/abort.ts';
import type { Body } from '../../../base/net/http-message.ts';
import { normalizeLink } from '../../../base/text/link-spelling.ts';
import type { Services } from '../../core/services.ts';
import { transientAccess } from '../../credentials/extract-secrets.ts';
import { ifRangeValue } from '../../http/validators.ts';
import { openFile } from './open-file.ts';
import { Source } from './source.ts';

const READ_AHEAD_BYTES = 1 << 20;
/** A caller that was killed never closes its stream. */
const MAX_IDLE_MS = 3_600_000;

/** Holds a body back until it is read. Bytes that came before a failure are still handed out. */
class BodyReader {
  readonly #chunks: Buffer[] = [];
  #bytes = 0;
  #ending: { error?: unknown } | undefined;
  #arrived: Deferred<void> | undefined;
  #taken: Deferred<void> | undefined;

  constructor(body: Body) {
    const end = (ending: { error?: unknown }): void => {
      this.#ending = ending;
      this.#arrived?.resolve();
    };
    body
      .consume((chunk) => {
        this.#chunks.push(Buffer.from(chunk));
        this.#bytes += chunk.length;
        this.#arrived?.resolve();
        return this.#bytes < READ_AHEAD_BYTES ? undefined : (this.#taken = deferred()).promise;
      })
      .then(
        () => end({}),
        (error: unknown) => end({ error }),
      );
  }

  async read(): Promise<Buffer | null> {
    while (this.#bytes === 0 && !this.#ending) await (this.#arrived = deferred()).promise;
    if (this.#bytes === 0 && this.#ending && 'error' in this.#ending) throw this.#ending.error;
    const bytes = Buffer.concat(this.#chunks.splice(0));
    this.#bytes = 0;
    this.#taken?.resolve();
    return bytes.length > 0 ? bytes : null;
  }
}

interface Stream {
  abort: AbortController;
  reader?: BodyReader;
  idleTimer: NodeJS.Timeout;
}

const closed = (): SluiceError =>
  new SluiceError('engine-closed', msg('download.stream-closed'), { retryable: true });

/** For `services.shared`. */
export function createStreams(services: Services): Streams {
  const streams = new Streams(services);
  services.onClose(() => streams.closeAll());
  return streams;
}

/** Downloads that a caller reads in order. */
class Streams {
  readonly #services: Services;
  readonly #open = new Map<string, Stream>();

  constructor(services: Services) {
    this.#services = services;
  }

  async open(request: OpenStreamRequest): Promise<OpenedStream> {
    const id = randomUUID();
    const idleTimer = setTimeout(() => this.close(id), MAX_IDLE_MS).unref();
    const stream: Stream = { abort: new AbortController(), idleTimer };
    this.#open.set(id, stream);
    try {
      const { body, start, version } = await this.#request(request, stream.abort.signal);
      onAbort(stream.abort.signal, () => body.close());
      stream.reader = new BodyReader(body);
      return { id, start, version };
    } catch (error) {
      this.close(id);
      throw error;
    }
  }

  async read(id: string): Promise<string | null> {
    const stream = this.#open.get(id);
    if (!stream?.reader) throw closed();
    stream.idleTimer.refresh();
    const bytes = await stream.reader.read();
    // A body that was closed ends as a whole one does.
    stream.abort.signal.throwIfAborted();
    return bytes && bytes.toString('base64');
  }

  close(id: string): void {
    const stream = this.#open.get(id);
    this.#open.delete(id);
    clearTimeout(stream?.idleTimer);
    stream?.abort.abort(closed());
  }

  closeAll(): void {
    for (const id of this.#open.keys()) this.close(id);
  }

  async #request({ url, access = {}, as, resume, ...own }: OpenStreamRequest, signal: AbortSignal) {
    const services = this.#services;
    const link = normalizeLink(url);
    const source = new Source(link, {
      services,
      access: await transientAccess(access),
      firstLink: link,
      stallTimeoutMs: own.stallTimeoutMs ?? services.store.settings.current.stallTimeoutMs,
    });
    // Without a validator, only reading from the start can show that it is the same file.
    if (resume?.version.size && ifRangeValue(resume.version) !== null) {
      const { at: start, version } = resume;
      source.version = version;
      try {
        const { body } = await source.fetch({ start, end: resume.version.size }, version, signal);
        return { body, start, version: source.version };
      } catch (error) {
        if (!hasCode(error, 'source-changed', 'forbidden')) throw error;
      }
    }
    let file = await openFile(source, { as }, signal);
    if (file.end < (file.size ?? 0) && ifRangeValue(file.version) === null) {
      file.body.close();
      file = await openFile(source, { as }, signal, false);
    }
    if (file.isPlaylist) throw new SluiceError('unsupported', msg('download.stream-playlist'));
    return { body: file.body, start: 0, version: file.version };
  }
}
