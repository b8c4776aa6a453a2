import { createReadStream, createWriteStream } from 'node:fs';
import { rm, stat } from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { hasCode, SluiceError } from '../../../../shared/errors.ts';
import { msg, type Message } from '../../../../shared/messages/message.ts';
import { originOf } from '../../../base/fs/mark-of-the-web.ts';
import { rethrowDiskError } from '../../../base/fs/errors.ts';
import { fitName, numberedNames, partNameOf } from '../../../base/fs/file-names.ts';
import { PartFile } from '../../../base/fs/part-file.ts';
import type { WorkerPool } from '../../core/workers/pool.ts';
import { findFfmpeg, formatFor } from './ffmpeg.ts';
import { joinWithFfmpeg } from './join.ts';
import { bytesOf, type HlsCheckpoint, type HlsContext, type SegmentSpan } from './spec.ts';

const NO_FFMPEG = msg('video.no-ffmpeg');

/** Fragments of MP4 from either side of a break do not play as one file just by following. */
export function needsFfmpeg(cause = NO_FFMPEG): SluiceError {
  if (cause.key === 'video.encodings-differ') return new SluiceError('unsupported', cause);
  return new SluiceError('unsupported', msg('video.needs-ffmpeg', { cause }));
}

const workFolderOf = (scratchPath: string): string =>
  join(dirname(scratchPath), partNameOf(basename(scratchPath), '.work'));

export async function removeScratch(path: string | null): Promise<void> {
  if (path === null) return;
  await rm(path, { force: true }).catch(rethrowDiskError('write', path));
  await rm(workFolderOf(path), { force: true, recursive: true }).catch(
    rethrowDiskError('write', path),
  );
}

async function flushedSize(path: string): Promise<number> {
  const file = new PartFile(path);
  await file.flush().finally(() => file.close());
  return (await stat(path).catch(rethrowDiskError('read', path))).size;
}

/** Turns the pieces in the partial file into the video, with the user's ffmpeg where it helps. */
export class Finisher {
  readonly #context: HlsContext;
  readonly #checkpoint: HlsCheckpoint;
  readonly #scratchPath: string;
  readonly #workers: WorkerPool;

  constructor(
    context: HlsContext,
    checkpoint: HlsCheckpoint,
    scratchPath: string,
    workers: WorkerPool,
  ) {
    this.#context = context;
    this.#checkpoint = checkpoint;
    this.#scratchPath = scratchPath;
    this.#workers = workers;
  }

  async run(): Promise<Pick<HlsCheckpoint, 'scratchPath' | 'resultBytes'>> {
    const { placement, assembly } = this.#checkpoint;
    const { runs } = assembly;
    const ownFormat = formatFor(runs[0]?.container ?? '') ?? '';
    const format = formatFor(extname(placement.path).slice(1)) ?? ownFormat;
    if (runs.length === 1 && format === ownFormat)
      return { scratchPath: null, resultBytes: bytesOf(assembly) };
    const { signal } = this.#context;
    let cause = NO_FFMPEG;
    try {
      const program = await findFfmpeg(signal);
      if (program) {
        const to = this.#scratchPath;
        const joining = { from: placement.partPath, runs, format, workFolder: workFolderOf(to) };
        await joinWithFfmpeg({ program, signal, target: to }, joining);
        return { scratchPath: to, resultBytes: await flushedSize(to) };
      }
    } catch (error) {
      await removeScratch(this.#scratchPath);
      if (!hasCode(error, 'unsupported')) throw error;
      cause = error.template;
    }
    return {
      scratchPath: null,
      resultBytes: await this.#withoutFfmpeg(cause, format === ownFormat),
    };
  }

  /** Returns where the main track ends. */
  async #withoutFfmpeg(cause: Message, fitsItsName: boolean): Promise<number> {
    const { runs } = this.#checkpoint.assembly;
    const main = runs.filter(({ track }) => track === 'main');
    const sound = runs.filter(({ track }) => track === 'audio');
    if ([main, sound].some((track) => track[1]?.container === 'mp4')) throw needsFfmpeg(cause);
    const sentences = [cause];
    if (sound.length > 0)
      sentences.push(msg('video.sound-apart', { name: await this.#saveApart(sound) }));
    if (main.length > 1) sentences.push(msg('video.timestamps-jump'));
    if (new Set(main.map(({ layout }) => layout)).size > 1)
      sentences.push(msg('video.streams-differ'));
    if (!fitsItsName)
      sentences.push(msg('video.other-format', { container: main[0]?.container ?? '' }));
    this.#context.notify(msg('sentences', { sentences }));
    return main.at(-1)?.end ?? 0;
  }

  /** Returns the new file's name. */
  async #saveApart([first, ...rest]: SegmentSpan[]): Promise<string> {
    const { path, partPath } = this.#checkpoint.placement;
    const [start, end] = [first?.start ?? 0, (rest.at(-1) ?? first)?.end ?? 0];
    await pipeline(
      createReadStream(partPath, { start, end: end - 1 }),
      createWriteStream(this.#scratchPath, { flags: 'wx' }),
      { signal: this.#context.signal },
    ).catch(rethrowDiskError('write', this.#scratchPath));
    const extension = first?.container === 'mp4' ? 'm4a' : first?.container;
    const names = numberedNames(fitName(`${basename(path, extname(path))}.${extension}`, '.audio'));
    const file = {
      partPath: this.#scratchPath,
      size: end - start,
      mtimeMs: Date.now(),
      replace: false,
      origin: originOf(this.#context.task.source),
    };
    for (;;) {
      const name = names.next().value;
      if (await this.#workers.quick('commitFile', { ...file, path: join(dirname(path), name) }))
        return name;
    }
  }
}
