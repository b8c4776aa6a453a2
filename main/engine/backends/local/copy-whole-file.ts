import { closeSync, fstatSync, openSync, readSync, type Stats } from 'node:fs';
import { basename } from 'node:path';
import type { CheckStop } from '../../../base/async/abort.ts';
import { readAttributes, type OpenFile } from '../../../base/fs/attributes.ts';
import { writeAll } from '../../../base/fs/commit.ts';
import { copyData } from '../../../base/fs/copy-data.ts';
import { applyAttributes, createPart, READ_FLAGS } from '../../../base/fs/create-copy.ts';
import { onDisk } from '../../../base/fs/errors.ts';
import { rawPath } from '../../../base/fs/raw-names.ts';
import { allowHoles } from '../../../base/fs/sparse.ts';
import { setMode, stampFile } from '../../../base/fs/stamp.ts';
import { sourceChanged, type Copied } from '../file-job.ts';
import type { Entry } from '../location.ts';
import { fileEntry } from './listing.ts';

// These block, so they run in workers.

const BUFFER_BYTES = 128 << 10;
let buffer: Buffer | undefined;

export interface WholeFile {
  from: string;
  to: string;
  partPath: string;
  inheritsAcl: boolean;
  /** For a source without a mode. */
  mode?: number | undefined;
  /** The source's size and ctime when it was listed. */
  size?: number;
  revision?: Entry['revision'];
  /** The copy fails if the file has grown past this since it was listed. */
  maxBytes?: number;
}

/** The caller flushes and closes it. */
export interface OpenCopy extends Copied {
  descriptor: number;
  device: number;
}

/** Copies a file to its partial name, with its time, mode, attributes and holes. */
export function copyWholeFile(file: WholeFile, checkStop: CheckStop): OpenCopy {
  const path = file.from;
  const input = {
    path,
    descriptor: onDisk('read', path, () => openSync(rawPath(path), READ_FLAGS)),
  };
  try {
    const { stats, content } = onDisk('read', path, () => readSource(input, file));
    const source = fileEntry(path, stats);
    const attributes = onDisk('read', path, () => readAttributes(input));
    const permissions = {
      mode: source.mode ?? file.mode,
      attributes,
      inheritsAcl: file.inheritsAcl,
    };
    const output = createPart(file.partPath, permissions);
    try {
      const mode = applyAttributes(output, permissions);
      if (content) writeAll(output.descriptor, content);
      else copyContent(input, output, source, checkStop);
      const copy = finish(output, source, mode);
      const written = fileEntry(output.path, copy, basename(file.to));
      return { source, written, descriptor: output.descriptor, device: copy.dev };
    } catch (error) {
      closeSync(output.descriptor);
      throw error;
    }
  } finally {
    closeSync(input.descriptor);
  }
}

/** Reads a small file whole. Its content is valid until the next is read. */
function readSource(input: OpenFile, listed: WholeFile): { stats: Stats; content?: Buffer } {
  const { descriptor, path } = input;
  const { size = Infinity, revision, maxBytes = Infinity } = listed;
  buffer ??= Buffer.allocUnsafeSlow(BUFFER_BYTES);
  const length = size < BUFFER_BYTES ? readSync(descriptor, buffer, 0, BUFFER_BYTES, 0) : -1;
  const stats = fstatSync(descriptor);
  if (!stats.isFile() || stats.size > maxBytes) throw sourceChanged(path);
  // The ctime of the listing proves that nothing was written during the read.
  const isWhole = length === stats.size && stats.ctimeMs === revision;
  return isWhole ? { stats, content: buffer.subarray(0, length) } : { stats };
}

function copyContent(input: OpenFile, output: OpenFile, source: Entry, checkStop: CheckStop): void {
  const { size } = source;
  const keepsHoles = source.allocatedBytes !== undefined && allowHoles(output.path);
  const end = copyData(input, output, { position: 0, size, maxBytes: size, keepsHoles }, checkStop);
  if (end !== size || hasChanged(input, source)) throw sourceChanged(input.path);
}

export function hasChanged({ descriptor }: OpenFile, source: Entry): boolean {
  const { size, mtimeMs, ctimeMs } = fstatSync(descriptor);
  if (size !== source.size || mtimeMs !== source.mtimeMs) return true;
  // Downloading a cloud file's content changes its ctime.
  return !source.placeholder && ctimeMs !== source.revision;
}

function finish({ descriptor }: OpenFile, { mtimeMs }: Entry, mode: number | undefined): Stats {
  stampFile(descriptor, { mtimeMs });
  const stats = fstatSync(descriptor);
  // It was created with its mode, unless the umask took some of it away.
  if (mode === undefined || ((stats.mode ^ mode) & 0o777) === 0) return stats;
  setMode(descriptor, mode);
  return fstatSync(descriptor);
}
