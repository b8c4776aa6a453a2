import { basename } from 'node:path';
import { hasCode, SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { fingerprint } from '../../../base/fs/fingerprint.ts';
import { PartFile } from '../../../base/fs/part-file.ts';
import { RangeSet } from '../../../base/fs/range-set.ts';
import { truncated } from '../../../base/net/errors.ts';
import type { WorkerPool } from '../../core/workers/pool.ts';
import { serverDigest } from '../../http/server-digest.ts';
import { differs, strongEtag } from '../../http/validators.ts';
import { withCheckpoints } from '../../transfer/checkpoint-timer.ts';
import { asExpiredLink } from '../../transfer/expired-link.ts';
import { FoundPlaylist } from '../../transfer/found-playlist.ts';
import { Destination } from '../../transfer/single/destination.ts';
import { findFault } from '../../transfer/single/verify.ts';
import { isSubstitute, substituteError } from './content-check.ts';
import { Mismatch } from './mismatch.ts';
import { asDecodedResponse, type OpenFile } from './open-file.ts';
import { raceMirrors, type PendingAnswer } from './race-mirrors.ts';
import { findResumeSource } from './resume.ts';
import { fillBySegments, fillFromStream } from './segments/fetch-missing.ts';
import { MIN_HALVED_BYTES } from './segments/split-plan.ts';
import type { Opening, Source } from './source.ts';
import type { DownloadCheckpoint, DownloadContext } from './spec.ts';

/** The last of these uses one connection, which no change on the server can tear. */
const MAX_RESTARTS = 2;

/** A partial file and what is known about the bytes in it. */
interface Work {
  part: PartFile;
  checkpoint: DownloadCheckpoint;
}

/** A body without a length or chunks ends the same way whether it is whole or cut. */
function minSizeOf(file: OpenFile, earlier: DownloadCheckpoint): number | undefined {
  const isFramed = file.size !== null || file.response.headers.has('transfer-encoding');
  if (isFramed || differs(earlier.version, file.version)) return undefined;
  return earlier.version.size ?? earlier.minSize;
}

/** One run of a download, from its first request to its final name. */
export class HttpDownload {
  readonly #context: DownloadContext;
  readonly #workers: WorkerPool;
  readonly #destination: Destination<DownloadCheckpoint>;
  readonly #allSources: Source[];
  #sources: Source[];
  #maxConnections: number;
  #work: Work | undefined;
  /** The first link's request, where a mirror answered before it. */
  #pending: PendingAnswer | undefined;

  constructor(
    context: DownloadContext,
    sources: Source[],
    maxConnections: number,
    workers: WorkerPool,
  ) {
    this.#context = context;
    this.#workers = workers;
    this.#destination = new Destination(context, workers);
    this.#allSources = this.#sources = sources;
    this.#maxConnections = maxConnections;
  }

  async run(): Promise<void> {
    const context = this.#context;
    const { checkpoint: stored, spec } = context.task;
    if (stored) {
      const checkpoint = await this.#destination.follow(
        stored,
        spec.name ?? basename(stored.placement.path),
      );
      if (!checkpoint || (await this.#destination.wasPublished(checkpoint))) return;
      const part = await PartFile.reopen(checkpoint.placement.partPath, context.storedSegments());
      this.#work = { part, checkpoint };
      context.setProgress(part.received.bytes, checkpoint.version.size);
    }
    try {
      if (!(await this.#fetchOneVersion())) return;
      const work = await this.#verify();
      await this.#destination.publish(work.part, work.checkpoint);
    } catch (error) {
      // Bytes that could not be written are no progress.
      const keptBytes = new RangeSet(context.storedSegments()).bytes;
      context.setProgress(keptBytes, context.task.totalBytes);
      throw asExpiredLink(error, keptBytes);
    } finally {
      this.#pending?.abort.abort();
      await this.#work?.part.close();
    }
  }

  /** Returns false if the file exists already and is skipped. */
  async #fetchOneVersion(): Promise<boolean> {
    let mismatch: Mismatch | undefined;
    for (let restarts = 0; ; restarts++) {
      try {
        if (!mismatch && this.#work?.part.received.bytes) await this.#continue(this.#work);
        else if (!(await this.#start(mismatch))) return false;
        if (this.#allSources.length > 1) await this.#checkMirror();
        return true;
      } catch (error) {
        if (!(error instanceof Mismatch)) throw error;
        if (restarts === MAX_RESTARTS) {
          const message = msg('download.keeps-restarting', { cause: error.template });
          throw new SluiceError('source-changed', message, { retryable: true });
        }
        mismatch = error;
        if (error.reason === 'wrong-mirror') this.#sources = this.#sources.slice(0, 1);
        const rangesFail = error.reason === 'no-ranges' || error.reason === 'bad-ranges';
        if (rangesFail || restarts + 1 === MAX_RESTARTS) this.#maxConnections = 1;
      }
    }
  }

  async #start(mismatch?: Mismatch): Promise<boolean> {
    const context = this.#context;
    context.setPhase('connecting');
    this.#pending?.abort.abort();
    this.#pending = undefined;
    const file = await raceMirrors(this.#sources, context, (pending) => (this.#pending = pending));
    if (file.isPlaylist && !this.#work) {
      const isWhole = file.end >= (file.size ?? 0);
      if (!isWhole) file.body.close();
      throw new FoundPlaylist(isWhole ? { ...asDecodedResponse(file), status: 200 } : undefined);
    }
    try {
      const work = await this.#prepare(file, mismatch);
      if (!work) return false;
      await this.#fill(work, file.source, file);
      if (work.part.received.bytes < (work.checkpoint.minSize ?? 0))
        throw truncated(file.source.host);
      return true;
    } finally {
      file.body.close();
    }
  }

  /** The mirror that defined the file, unless a hash vouches for it. */
  #unverifiedMirror(): Source | undefined {
    const { checksum, pieces } = this.#context.task.spec;
    const versionLink = this.#work?.checkpoint.versionLink;
    const index = this.#allSources.findIndex(({ link }) => fingerprint(link) === versionLink);
    return index > 0 && !checksum && !pieces ? this.#allSources[index] : undefined;
  }

  async #checkMirror(): Promise<void> {
    const context = this.#context;
    const [link] = this.#allSources;
    const mirror = this.#unverifiedMirror();
    if (!link || !mirror || !this.#work) return;
    context.setPhase('verifying');
    const { part, checkpoint } = this.#work;
    const { checkAgainstLink } = await import('./check-mirror.ts');
    const mirrored = { part, version: checkpoint.version };
    if (!(await checkAgainstLink(link, mirrored, this.#pending, context)))
      context.notify(msg('download.mirror-unchecked', { host: mirror.host }));
  }

  /** Reserves the destination, or empties the partial file of an older version. */
  async #prepare(file: OpenFile, mismatch?: Mismatch): Promise<Work | null> {
    const context = this.#context;
    const { version, response, source, name } = file;
    const earlier = this.#work;
    if (earlier) {
      const known = earlier.checkpoint.version;
      // For a body of unknown length, what arrived is the least that the file had.
      const size = known.size ?? (earlier.part.received.bytes || null);
      if (
        file.isPlaylist ||
        (await isSubstitute({ ...known, size }, version, asDecodedResponse(file)))
      )
        throw substituteError();
      if (mismatch) context.notify(msg('download.restarted', { cause: mismatch.template }));
      await context.save({ segments: [] }, { durable: true });
      await earlier.part.clear();
    }
    const placement =
      earlier?.checkpoint.placement ?? (await this.#destination.reserve(name, version.size));
    if (!placement) return null;
    const checkpoint: DownloadCheckpoint = {
      placement,
      version,
      versionLink: fingerprint(source.link),
      firstLink: fingerprint(context.task.spec.urls[0] ?? ''),
      lacksRanges: file.acceptsRanges ? undefined : true,
      minSize: earlier && minSizeOf(file, earlier.checkpoint),
      // A digest covers the bytes as they were sent.
      digest: file.body === response.body ? serverDigest(response) : null,
    };
    context.setProgress(0, version.size);
    if (!earlier) return (this.#work = await this.#destination.open(checkpoint));
    await context.save({ checkpoint });
    return (this.#work = { part: earlier.part, checkpoint });
  }

  async #continue(work: Work): Promise<void> {
    const context = this.#context;
    const { part, checkpoint } = work;
    const { spec } = context.task;
    const isWhole = part.received.bytes === checkpoint.version.size;
    if (isWhole && (strongEtag(checkpoint.version) || spec.checksum || spec.pieces)) return;
    const source = await findResumeSource(this.#sources, part, checkpoint, context);
    work.checkpoint = {
      ...checkpoint,
      version: source.version ?? checkpoint.version,
      versionLink: fingerprint(source.link),
      firstLink: source === this.#allSources[0] ? fingerprint(source.link) : checkpoint.firstLink,
    };
    await context.save({ checkpoint: work.checkpoint });
    context.log(msg('download.continuing', { bytes: part.received.bytes }));
    await this.#fill(work, source);
  }

  #fill({ part, checkpoint }: Work, reference: Source, opening?: Opening): Promise<void> {
    const context = this.#context;
    const { size } = checkpoint.version;
    context.setPhase('transferring');
    context.resumable = opening?.acceptsRanges ?? true;
    const transfer = async (): Promise<void> => {
      const needsNoMore =
        opening?.end === size && (!opening.acceptsRanges || opening.end < MIN_HALVED_BYTES);
      if (opening && (size === null || needsNoMore))
        return fillFromStream(opening, reference.host, part, context);
      const version = { ...checkpoint.version, size: size ?? 0 };
      const mirrors = this.#sources.filter((source) => source !== reference);
      const supportsHoles = await part.supportsHoles();
      return fillBySegments(
        { context, part, version, reference, supportsHoles, maxConnections: this.#maxConnections },
        mirrors,
        opening,
      );
    };
    const record = async (): Promise<void> => context.save({ segments: await part.flush() });
    return withCheckpoints(() => part.received.bytes, record, transfer);
  }

  /** Wrong bytes are fetched again from each source by itself, in case only one is bad. */
  async #verify(): Promise<Work> {
    const context = this.#context;
    const { checksum, pieces, size } = context.task.spec;
    const untried = this.#allSources.length > 1 || pieces ? [...this.#allSources] : [];
    for (;;) {
      const work = this.#work as Work;
      const { part, checkpoint } = work;
      context.setPhase('verifying');
      const checksums = [checksum ?? checkpoint.digest ?? []].flat();
      const fault = await findFault(
        part,
        { checksums, pieces, size },
        this.#workers,
        context.signal,
      );
      if (!fault) return work;
      let repaired = false;
      while (!repaired) {
        const source = untried.shift();
        if (!source) return this.#destination.abandon(part, fault.error);
        fault.ranges.forEach((range) => part.forget(range));
        repaired = await this.#fetchAgain(source);
      }
    }
  }

  async #fetchAgain(source: Source): Promise<boolean> {
    const context = this.#context;
    const work = this.#work as Work;
    const { bytes } = work.part.received;
    context.log(msg('download.checksum-retry', { host: source.host }));
    context.setProgress(bytes, context.task.totalBytes);
    await context.save({ segments: await work.part.flush() }, { durable: true });
    this.#sources = [source];
    try {
      await (bytes > 0 && work.checkpoint.version.size !== null
        ? this.#fill(work, source)
        : this.#start());
      if (this.#unverifiedMirror())
        context.notify(msg('download.mirror-unchecked', { host: source.host }));
      return true;
    } catch (error) {
      if (!(error instanceof SluiceError) || hasCode(error, 'disk-full', 'offline')) throw error;
      context.log(error.template);
      return false;
    }
  }
}
