import { createCipheriv, createHash } from 'node:crypto';
import {
  closeSync,
  createReadStream,
  openSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { pipeline } from 'node:stream/promises';

export const KIB = 1024;
export const MIB = 1024 * KIB;
export const GIB = 1024 * MIB;

const ZEROS = Buffer.alloc(4 * MIB);

/** Writes bytes that follow from the name and never repeat, and returns their SHA-256. */
export function writePayload(dir: string, name: string, bytes: number): string {
  const key = createHash('sha256').update(name).digest();
  const noise = createCipheriv('aes-256-ctr', key, Buffer.alloc(16));
  const hash = createHash('sha256');
  const file = openSync(join(dir, name), 'wx');
  for (let left = bytes; left > 0; left -= ZEROS.length) {
    const block = noise.update(ZEROS.subarray(0, left));
    hash.update(block);
    writeFileSync(file, block);
  }
  closeSync(file);
  return hash.digest('hex');
}

/** Throws unless the folder holds exactly the expected files. */
export async function verifyOutput(dir: string, expected: Map<string, string>): Promise<void> {
  const missing = new Set(expected.keys());
  for (const entry of await readdir(dir, { recursive: true, withFileTypes: true })) {
    if (entry.isDirectory()) continue;
    const name = relative(dir, join(entry.parentPath, entry.name));
    if (name.startsWith('.sluice/')) continue;
    if (!missing.delete(name)) throw new Error(`${name} should not be there.`);
    const hash = createHash('sha256');
    const path = join(dir, name);
    if (statSync(path).size < MIB) hash.update(readFileSync(path));
    else await pipeline(createReadStream(path, { highWaterMark: MIB }), hash);
    if (hash.digest('hex') !== expected.get(name)) throw new Error(`${name} has the wrong bytes.`);
  }
  const [first] = missing;
  if (first) throw new Error(`${missing.size} files are missing, such as ${first}.`);
}
