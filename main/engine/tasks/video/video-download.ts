import { rename, stat, truncate } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { hasCode, SluiceError } from '../../../../shared/errors.ts';
import { isPlaylistName } from '../../../../shared/link-forms.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { ignore } from '../../../base/async/abort.ts';
import { Destination } from '../../transfer/single/destination.ts';
import { rethrowDiskError } from '../../../base/fs/errors.ts';
import { partNameOf } from '../../../base/fs/file-names.ts';
import { PartFile } from '../../../base/fs/part-file.ts';
import { mayBeExpiry } from '../../transfer/expired-link.ts';
import { findFault } from '../../transfer/single/verify.ts';
import type { WorkerPool } from '../../core/workers/pool.ts';
import { Assembler } from './assembler.ts';
import { extensionOf } from './containers.ts';
import { findFfmpeg } from './ffmpeg.ts';
import { Finisher, needsFfmpeg, removeScratch } from './remux.ts';
import { bytesOf, EMPTY_ASSEMBLY, type HlsCheckpoint, type HlsContext } from './spec.ts';
import type { StreamSource } from './segment-fetcher.ts';
import { videoName } from './video-name.ts';
import { planVideo, type VideoPlan } from './hls/plan.ts';

/** One run of a video's download, from its playlist to its final name. */
export class HlsDownload {
  readonly #context: HlsContext;
  readonly #source: StreamSource;
  readonly #connections: number;
  readonly #workers: WorkerPool;
  readonly #destination: Destination<HlsCheckpoint>;
  #part: PartFile | undefined;

  constructor(context: HlsContext, source: StreamSource, connections: number, workers: WorkerPool) {
    this.#context = context;
    this.#source = source;
    this.#connections = connections;
    this.#workers = workers;
    this.#destination = new Destination(context, workers);
  }

  async run(): Promise<void> {
    const { checkpoint: stored, spec } = this.#context.task;
    try {
      const name = spec.name ?? basename(stored?.placement.path ?? '');
      const earlier = stored && (await this.#destination.follow(stored, name));
      if (stored && (!earlier || (await this.#destination.wasPublished(earlier)))) return;
      if (earlier && (await this.#publish(earlier))) return;
      const assembled = await this.#assemble(earlier);
      if (assembled && !(await this.#publish(await this.#finish(assembled))))
        throw new SluiceError('io', msg('video.part-changed'), {
          retryable: true,
        });
    } finally {
      await this.#part?.close();
    }
  }

  /** Opens the partial file, cut to its first `bytes`. It is empty if it did not have them. */
  async #open(path: string, bytes: number): Promise<PartFile> {
    await this.#part?.close();
    const part = await PartFile.reopen(path, bytes > 0 ? [{ start: 0, end: bytes }] : []);
    if (part.received.bytes > 0) await truncate(path, bytes).catch(rethrowDiskError('write', path));
    return (this.#part = part);
  }

  /** Null if the file exists already and is skipped. */
  async #assemble(earlier: HlsCheckpoint | null): Promise<HlsCheckpoint | null> {
    const context = this.#context;
    const plan = await planVideo(this.#source, context.task.spec.maxHeight);
    const inits = plan.pieces.filter(({ isInit }) => isInit);
    const hasBreaks = inits.some(({ track }, index) => track === inits[index - 1]?.track);
    if (hasBreaks && !(await findFfmpeg(context.signal))) throw needsFfmpeg();
    if (plan.height) context.log(msg('video.variant', { height: plan.height }));
    const assembler =
      (earlier && (await this.#continue(plan, earlier))) ?? (await this.#start(plan, earlier));
    if (!assembler) return null;
    if (plan.gaps > 0) context.notify(msg('video.gaps', { gaps: plan.gaps }));
    else if (!plan.hasEndMark) context.notify(msg('video.no-end-mark'));
    try {
      await assembler.fetchRest(this.#source, this.#connections);
      return assembler.checkpoint;
    } catch (error) {
      // Signed segment links run out. New ones are worth a try as long as each set gets further.
      const { checkpoint } = context.task;
      const gotFurther = (checkpoint?.assembly.pieces ?? 0) > (earlier?.assembly.pieces ?? 0);
      if (!gotFurther || !(mayBeExpiry(error) || hasCode(error, 'auth-required'))) throw error;
      context.log(msg('video.reloading', { cause: error.template }));
      return this.#assemble(checkpoint);
    }
  }

  /** Null unless the playlist has the same shape and the last piece on disk the same bytes. */
  async #continue(plan: VideoPlan, checkpoint: HlsCheckpoint): Promise<Assembler | null> {
    const context = this.#context;
    const { assembly, placement, shape, resultBytes } = checkpoint;
    const end = bytesOf(assembly);
    const part = await this.#open(placement.partPath, resultBytes === null ? end : 0);
    if (part.received.bytes === 0) return null;
    const last = shape === plan.shape ? plan.pieces[assembly.pieces - 1] : undefined;
    const media = last && (await this.#source.media(last, context.signal));
    if (!media?.bytes.equals(await part.read({ start: assembly.lastStart, end }))) {
      context.notify(msg('video.restarted'));
      return null;
    }
    context.log(msg('download.continuing', { bytes: end }));
    return new Assembler(context, part, checkpoint, plan.pieces);
  }

  /** The first piece comes before the name, since it tells the format. */
  async #start({ pieces, shape, url }: VideoPlan, earlier: HlsCheckpoint | null) {
    const context = this.#context;
    const [first] = pieces;
    if (!first) return null;
    context.setPhase('transferring');
    context.setProgress(0, null);
    const media = await this.#source.media(first, context.signal, (bytes) => {
      context.addBytes(bytes);
      return undefined;
    });
    const playlist = isPlaylistName(this.#source.url.pathname) ? this.#source.url : url;
    const name = context.task.spec.name ?? videoName(playlist, extensionOf(media));
    const placement = earlier?.placement ?? (await this.#destination.reserve(name, null));
    if (!placement) return null;
    await removeScratch(earlier?.scratchPath ?? null);
    const checkpoint = {
      placement,
      shape,
      assembly: EMPTY_ASSEMBLY,
      scratchPath: null,
      resultBytes: null,
    };
    if (earlier) await context.save({ checkpoint, segments: [] }, { durable: true });
    const opened = earlier
      ? { checkpoint, part: await this.#open(placement.partPath, 0) }
      : await this.#destination.open(checkpoint);
    const assembler = new Assembler(context, (this.#part = opened.part), opened.checkpoint, pieces);
    await assembler.append(first, media);
    return assembler;
  }

  async #finish(assembled: HlsCheckpoint): Promise<HlsCheckpoint> {
    const context = this.#context;
    const { path } = assembled.placement;
    const scratchPath = join(dirname(path), partNameOf(basename(path), '.joining'));
    context.setPhase('verifying');
    await this.#part?.close();
    for (const stale of [assembled.scratchPath, scratchPath]) await removeScratch(stale);
    const finishing = { ...assembled, scratchPath };
    await context.save({ checkpoint: finishing });
    const result = await new Finisher(context, finishing, scratchPath, this.#workers).run();
    const checkpoint = { ...finishing, ...result };
    await context.save({ checkpoint }, { durable: true });
    return checkpoint;
  }

  /** False if the result has not been made yet, or is gone. */
  async #publish(checkpoint: HlsCheckpoint): Promise<boolean> {
    const context = this.#context;
    const { placement, scratchPath, resultBytes } = checkpoint;
    if (resultBytes === null) return false;
    if (scratchPath !== null) {
      // It is missing if an earlier run got this far, and then the size tells.
      await rename(scratchPath, placement.partPath).catch(ignore);
      if ((await stat(placement.partPath).catch(ignore))?.size !== resultBytes) return false;
    }
    const part = await this.#open(placement.partPath, resultBytes);
    if (part.received.bytes === 0) return false;
    context.setProgress(resultBytes, resultBytes);
    const { checksum, pieces, size } = context.task.spec;
    const expected = { checksums: checksum ? [checksum] : [], pieces, size };
    const fault = await findFault(part, expected, this.#workers, context.signal);
    if (fault) await this.#destination.abandon(part, fault.error);
    await this.#destination.publish(part, checkpoint);
    return true;
  }
}
