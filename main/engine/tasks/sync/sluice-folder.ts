import { hasCode } from '../../../../shared/errors.ts';
import { ignore } from '../../../base/async/abort.ts';
import { SLUICE_FOLDER } from '../../../base/fs/system-folders.ts';
import type { Location } from '../../backends/location.ts';

// The layout of `.sluice/` in a written side. A pair's own entries carry its tag.

export const VERSIONS = `${SLUICE_FOLDER}/versions`;
export const PARTIAL = `${SLUICE_FOLDER}/partial`;
const MARKER = 'id';
const MAX_FILE_BYTES = 1 << 20;
const BATCH_NAME = /^(\d{4}-\d\d-\d\dT\d\d)-(\d\d)-(\d\d\.\d{3}Z)-(\w+)$/;

let lastBatchAt = 0;

/** Names the folder for the versions that one run keeps. */
export function newBatch(tag: string): string {
  lastBatchAt = Math.max(Date.now(), lastBatchAt + 1);
  return `${new Date(lastBatchAt).toISOString().replaceAll(':', '-')}-${tag}`;
}

export function parseBatch(name: string): { keptAt: number; tag: string } | undefined {
  const [, hour, minute, second, tag] = BATCH_NAME.exec(name) ?? [];
  const keptAt = Date.parse(`${hour}:${minute}:${second}`);
  return tag === undefined || Number.isNaN(keptAt) ? undefined : { keptAt, tag };
}

export function versionPath(batch: string, path: string): string {
  return `${VERSIONS}/${batch}/${path}`;
}

/** The batch that a path lies in, if it is the path of a version. */
export function batchOf(path: string): string | undefined {
  return path.startsWith(`${VERSIONS}/`) ? path.split('/')[2] : undefined;
}

/** Reads a small file of `.sluice/`. Null if it is missing. */
export async function readStateFile(
  location: Location,
  name: string,
  signal: AbortSignal,
): Promise<string | null> {
  const path = `${SLUICE_FOLDER}/${name}`;
  try {
    const entry = await location.stat(path, signal);
    if (entry?.kind !== 'file' || entry.size > MAX_FILE_BYTES) return null;
    const chunks: Buffer[] = [];
    for await (const chunk of location.read(path, 0, signal)) chunks.push(Buffer.from(chunk));
    return Buffer.concat(chunks).toString().trim();
  } catch (error) {
    // Another user's `.sluice/` in a source is no reason not to read the rest.
    if (hasCode(error, 'permission-denied', 'forbidden', 'not-found')) return null;
    throw error;
  }
}

/** Writes a small file of `.sluice/` whole and durably. False if it exists and may not be replaced. */
export async function writeStateFile(
  location: Location,
  { name, text, replace = true }: { name: string; text: string; replace?: boolean },
  signal: AbortSignal,
): Promise<boolean> {
  const content = Buffer.from(`${text}\n`);
  const path = `${SLUICE_FOLDER}/${name}`;
  // A file that is replaced has one writer, whose next write clears what a kill left.
  const names = { path, via: `${path}-${replace ? 'new' : crypto.randomUUID()}` };
  // Everyone who shares the folder must be able to read its marker, whatever the umask.
  const request = { ...names, size: content.length, mtimeMs: Date.now(), mode: 0o644 };
  let published = false;
  try {
    const file = await location.stage(request, signal);
    try {
      await file.write(content);
      await file.seal();
      published = await file.publish(replace);
    } finally {
      await file.close();
    }
  } finally {
    if (!published) await location.unstage(names).catch(ignore);
  }
  await location.settle();
  return published;
}

/** The marker tells a root from an empty mount point, or from another disk in its place. */
export function readMarker(location: Location, signal: AbortSignal): Promise<string | null> {
  return readStateFile(location, MARKER, signal);
}

/** Makes `.sluice/` and returns the root's marker, which another pair may have written first. */
export async function writeMarker(location: Location, signal: AbortSignal): Promise<string | null> {
  const text = crypto.randomUUID();
  await location.makeFolder(SLUICE_FOLDER, signal);
  await location.shareFolder?.(SLUICE_FOLDER);
  const isNew = await writeStateFile(location, { name: MARKER, text, replace: false }, signal);
  return isNew ? text : readMarker(location, signal);
}
