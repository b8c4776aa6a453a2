import { basename } from 'node:path';
import { hasCode, SluiceError } from '../../../../shared/errors.ts';
import { formatBytes } from '../../../../shared/format.ts';
import { Destination } from '../../transfer/single/destination.ts';
import { fingerprint } from '../../../base/fs/fingerprint.ts';
import { PartFile } from '../../../base/fs/part-file.ts';
import { withCheckpoints } from '../../transfer/checkpoint-timer.ts';
import { RangeSet } from '../../../base/fs/range-set.ts';
import { decodedBody } from '../../http/content-coding.ts';
import { asExpiredLink } from '../../transfer/expired-link.ts';
import type { WorkerPool } from '../../core/workers/pool.ts';
import { findResumeSource } from './resume.ts';
import type { DownloadCheckpoint, DownloadContext } from './spec.ts';
import { isSubstitutePage, Mismatch, strongEtag } from '../../http/validators.ts';
import { raceMirrors } from './race-mirrors.ts';
import { fillBySegments, fillFromStream, WrongMirror } from './segments/fetch-missing.ts';
import { nameOfResponse } from '../../http/file-name.ts';
import { serverDigest } from '../../http/server-digest.ts';
import { pageInstead, type Opening, type Source } from './source.ts';
import { MIN_HALVED_BYTES } from './segments/split-plan.ts';
import { findFault } from '../../transfer/single/verify.ts';

/** The last of these uses one connection, which no change on the server can tear. */
const MAX_RESTARTS = 2;

/** A partial file and what is known about the bytes in it. */
interface Work {
  part: PartFile;
  checkpoint: DownloadCheckpoint;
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
      await this.#work?.part.close();
    }
  }

  /** Returns false if the file exists already and is skipped. */
  async #fetchOneVersion(): Promise<boolean> {
    let mismatch: Mismatch | undefined;
    for (let restarts = 0; ; restarts++) {
      try {
        if (mismatch || !this.#work?.part.received.bytes) return await this.#start(mismatch);
        await this.#continue(this.#work);
        return true;
      } catch (error) {
        if (!(error instanceof Mismatch)) throw error;
        if (restarts === MAX_RESTARTS)
          throw new SluiceError('source-changed', `${error.message} again and again.`, {
            retryable: true,
          });
        mismatch = error;
        if (error instanceof WrongMirror) this.#sources = this.#sources.slice(0, 1);
        if (error.reason === 'no-ranges' || restarts + 1 === MAX_RESTARTS) this.#maxConnections = 1;
      }
    }
  }

  async #start(mismatch?: Mismatch): Promise<boolean> {
    const context = this.#context;
    context.setPhase('connecting');
    const opening = await raceMirrors(this.#sources, context.task.spec, context.signal);
    let { body } = opening;
    try {
      const name = context.task.spec.name ?? nameOfResponse(opening.response);
      body = await decodedBody(opening.response, name);
      const plain =
        body === opening.body
          ? opening
          : { ...opening, body, end: Infinity, version: { ...opening.version, size: null } };
      const work = await this.#prepare(plain, name, mismatch);
      if (work) await this.#fill(work, plain.source, plain);
      return work !== null;
    } finally {
      body.close();
    }
  }

  /** Reserves the destination, or empties the partial file of an older version. */
  async #prepare(opening: Opening, name: string, mismatch?: Mismatch): Promise<Work | null> {
    const context = this.#context;
    const { version, response, source } = opening;
    const earlier = this.#work;
    if (earlier) {
      // Looked at before anything is thrown away.
      const start = await opening.body.peek(64);
      const isSame = version.size !== null && version.size === earlier.checkpoint.version.size;
      if (!isSame && isSubstitutePage(earlier.checkpoint.version, version, start))
        throw pageInstead();
      if (mismatch) context.notify(`${mismatch.message}, so the download started again.`);
      await context.save({ segments: [] }, { durable: true });
      await earlier.part.clear();
    }
    const placement =
      earlier?.checkpoint.placement ?? (await this.#destination.reserve(name, version.size));
    if (!placement) return null;
    const checkpoint = {
      placement,
      version,
      versionLink: fingerprint(source.link),
      firstLink: fingerprint(context.task.spec.urls[0] ?? ''),
      // A digest covers the bytes as they were sent.
      digest: opening.body === response.body ? serverDigest(response) : null,
    };
    context.setProgress(0, version.size);
    await context.save({ checkpoint });
    return (this.#work = { part: earlier?.part ?? new PartFile(placement.partPath), checkpoint });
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
    context.log(`Continuing from ${formatBytes(part.received.bytes)}.`);
    await this.#fill(work, source);
  }

  #fill({ part, checkpoint }: Work, reference: Source, opening?: Opening): Promise<void> {
    const context = this.#context;
    const { size } = checkpoint.version;
    context.setPhase('transferring');
    context.resumable = opening?.acceptsRanges ?? true;
    const transfer = (): Promise<void> => {
      const needsNoMore =
        opening?.end === size && (!opening.acceptsRanges || opening.end < MIN_HALVED_BYTES);
      if (opening && (size === null || needsNoMore))
        return fillFromStream(opening, reference.host, part, context);
      const version = { ...checkpoint.version, size: size ?? 0 };
      const mirrors = this.#sources.filter((source) => source !== reference);
      return fillBySegments(
        { context, part, version, reference, maxConnections: this.#maxConnections },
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
    context.log(`The checksum does not match. Trying ${source.host} by itself.`);
    context.setProgress(bytes, context.task.totalBytes);
    await context.save({ segments: await work.part.flush() }, { durable: true });
    this.#sources = [source];
    try {
      await (bytes > 0 && work.checkpoint.version.size !== null
        ? this.#fill(work, source)
        : this.#start());
      return true;
    } catch (error) {
      if (!(error instanceof SluiceError) || hasCode(error, 'disk-full', 'offline')) throw error;
      context.log(error.message);
      return false;
    }
  }
}
