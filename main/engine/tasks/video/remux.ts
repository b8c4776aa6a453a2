import { createReadStream, createWriteStream } from 'node:fs';
import { rm, stat } from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { hasCode, SluiceError } from '../../../../shared/errors.ts';
import { rethrowDiskError } from '../../../base/fs/errors.ts';
import { fitName, numberedNames } from '../../../base/fs/file-names.ts';
import { PartFile } from '../../../base/fs/part-file.ts';
import type { WorkerPool } from '../../core/workers/pool.ts';
import { findFfmpeg, formatFor, joinWithFfmpeg } from './ffmpeg.ts';
import { bytesOf, type HlsCheckpoint, type HlsContext, type SegmentSpan } from './spec.ts';

const NO_FFMPEG = 'ffmpeg was not found.';

/** Fragments of MP4 from either side of a break do not play as one file just by following. */
export function needsFfmpeg(finding = NO_FFMPEG): SluiceError {
  return new SluiceError(
    'unsupported',
    `${finding} This video comes in separately encoded parts, which only ffmpeg can join. Install or update it, then retry.`,
  );
}

export function removeScratch(path: string | null): Promise<void> | undefined {
  return path === null
    ? undefined
    : rm(path, { force: true }).catch(rethrowDiskError('write', path));
}

async function flushedSize(path: string): Promise<number> {
  const file = new PartFile(path);
  await file.flush().finally(() => file.close());
  return (await stat(path).catch(rethrowDiskError('read', path))).size;
}

/** Turns the pieces in the partial file into the video, with the user's ffmpeg where it helps. */
export class Finishing {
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
    let finding = NO_FFMPEG;
    try {
      const program = await findFfmpeg(signal);
      if (program) {
        const to = this.#scratchPath;
        await joinWithFfmpeg(program, { from: placement.partPath, runs, to, format }, signal);
        return { scratchPath: to, resultBytes: await flushedSize(to) };
      }
    } catch (error) {
      await removeScratch(this.#scratchPath);
      if (!hasCode(error, 'unsupported')) throw error;
      finding = error.message;
    }
    return {
      scratchPath: null,
      resultBytes: await this.#withoutFfmpeg(finding, format === ownFormat),
    };
  }

  /** Returns where the main track ends. */
  async #withoutFfmpeg(finding: string, fitsItsName: boolean): Promise<number> {
    const { runs } = this.#checkpoint.assembly;
    const main = runs.filter(({ track }) => track === 'main');
    const sound = runs.filter(({ track }) => track === 'audio');
    if ([main, sound].some((track) => track[1]?.container === 'mp4')) throw needsFfmpeg(finding);
    const notes = [
      finding,
      sound.length > 0 &&
        `The sound is saved beside the video, as ${await this.#saveApart(sound)}.`,
      main.length > 1 && 'The timestamps jump between parts, so a player may show a wrong length.',
      !fitsItsName && `The file is in the ${main[0]?.container} format, whatever its name says.`,
    ];
    this.#context.notify(notes.filter(Boolean).join(' '));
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
    };
    for (;;) {
      const name = names.next().value;
      if (await this.#workers.quick('commitFile', { ...file, path: join(dirname(path), name) }))
        return name;
    }
  }
}
