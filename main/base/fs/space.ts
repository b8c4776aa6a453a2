import { fstatSync, statfsSync } from 'node:fs';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import type { OpenFile } from './attributes.ts';
import { fileTooLarge, isUnsupported } from './errors.ts';
import type { FileSystemTraits } from './file-systems.ts';
import { nativeCalls } from './native/load.ts';
import { rawPath } from './raw-names.ts';
import { freeBytesOf, volumeTraits } from './volumes.ts';

const MIN_PREALLOCATED_BYTES = 4 << 20;

export interface SpaceNeed {
  /** For messages: the file's final name. */
  path: string;
  size: number;
  /** Less than `size` if the file keeps its holes. */
  bytes: number;
}

/** Says why a file cannot be stored, before any of it is written. */
export function findSpaceFault(
  { path, size, bytes }: SpaceNeed,
  freeBytes: number | undefined,
  traits: FileSystemTraits,
): SluiceError | undefined {
  if (size > traits.maxFileBytes) return fileTooLarge(path);
  if (traits.mayCompress || freeBytes === undefined || bytes <= freeBytes) return undefined;
  return new SluiceError('disk-full', msg('disk.noRoom', { path, size: bytes, free: freeBytes }));
}

/** Fails if the file cannot fit. Where it can, it keeps other writers from taking the space. */
export function reserveSpace({ descriptor, path }: OpenFile, need: SpaceNeed): void {
  const { dev, blocks } = fstatSync(descriptor);
  const traits = volumeTraits(path, dev);
  const missing = { ...need, bytes: need.bytes - blocks * 512 };
  const fault = findSpaceFault(missing, freeBytesOf(statfsSync(rawPath(path))), traits);
  if (fault) throw fault;
  // Preallocation fills holes, turns compression off, and in memory costs as much as writing.
  const isUseful = traits.storage === 'disk' && !traits.mayCompress && need.bytes === need.size;
  try {
    if (isUseful && need.size >= MIN_PREALLOCATED_BYTES)
      nativeCalls().preallocate?.(descriptor, need.size);
  } catch (error) {
    if (!isUnsupported(error)) throw error;
  }
}
