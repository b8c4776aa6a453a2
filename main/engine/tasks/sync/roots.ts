import { hasCode, SluiceError } from '../../../../shared/errors.ts';
import { SIDES, type Both, type Side, type SyncSetup } from '../../../../shared/sync.ts';
import { acceptAddress, addressesOverlap } from '../../backends/open.ts';
import type { Entry, Location } from '../../backends/location.ts';
import type { Services } from '../../core/services.ts';
import { OWN_FOLDER } from './scan/packed-listing.ts';

const MARKER = `${OWN_FOLDER}/id`;
const MAX_MARKER_BYTES = 100;

/** Checks two folders that the user named, and gives their addresses in the usual form. */
export async function acceptFolders<Named extends Both<string>>(
  named: Named,
  services: Services,
): Promise<{ accepted: Named; host: string }> {
  const left = await acceptAddress(named.left, services);
  const right = await acceptAddress(named.right, services);
  const accepted = { ...named, left: left.text, right: right.text };
  return { accepted, host: right.host || left.host };
}

export async function refuseOverlap(
  { left, right }: Both<string>,
  services: Services,
): Promise<void> {
  if (!(await addressesOverlap(left, right, services))) return;
  const message = `${left} and ${right} cannot be synced: one is the other, or lies inside it.`;
  throw new SluiceError('roots-overlap', message);
}

export function writtenSides({ mode }: Pick<SyncSetup, 'mode'>): readonly Side[] {
  return mode === 'two-way' ? SIDES : ['right'];
}

/** What tells a root from an empty mount point or another disk in its place. */
export async function readMarker(location: Location, signal: AbortSignal): Promise<string | null> {
  // Another user's `.sluice/` in a source is no reason not to read the rest.
  const entry = await location.stat(MARKER, signal).catch((error: unknown) => {
    if (!hasCode(error, 'permission-denied')) throw error;
  });
  if (entry?.kind !== 'file' || entry.size > MAX_MARKER_BYTES) return null;
  let marker = '';
  for await (const chunk of location.read(MARKER, 0, signal))
    marker += Buffer.from(chunk).toString();
  return marker.trim();
}

/** Returns the root's marker, which another pair may have been quicker to write. */
export async function writeMarker(location: Location, signal: AbortSignal): Promise<string | null> {
  const marker = crypto.randomUUID();
  const content = Buffer.from(`${marker}\n`);
  const names = { path: MARKER, via: `${MARKER}-${marker}` };
  await location.makeFolder(OWN_FOLDER, signal);
  const file = await location.stage(
    { ...names, size: content.length, mtimeMs: Date.now() },
    signal,
  );
  let published = false;
  try {
    await file.write(content);
    await file.seal();
    published = await file.publish(false);
  } finally {
    await file.close();
    if (!published) await location.unstage(names);
  }
  await location.settle();
  return published ? marker : readMarker(location, signal);
}

/** Asks for a name that exists in another case. With nothing to ask for, it goes by the platform. */
export async function foldsCase(
  location: Location,
  entries: Pick<Entry, 'name'>[],
  signal: AbortSignal,
): Promise<boolean> {
  if (location.capabilities.foldsCase !== undefined) return location.capabilities.foldsCase;
  const names = new Set(entries.map(({ name }) => name));
  for (const name of names) {
    const shouted = name.replace(/[a-z]/g, (letter) => letter.toUpperCase());
    if (!names.has(shouted)) return (await location.stat(shouted, signal)) !== null;
  }
  return location.localRoot !== undefined && process.platform !== 'linux';
}
