import { closeSync, ftruncateSync, openSync, writeSync } from 'node:fs';

/** A file that is all holes, except for the word "data" at each position. */
export function writeSparseFile(path: string, size: number, positions: number[]): void {
  const descriptor = openSync(path, 'wx');
  ftruncateSync(descriptor, size);
  for (const position of positions) writeSync(descriptor, 'data', position);
  closeSync(descriptor);
}
