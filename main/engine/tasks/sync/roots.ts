import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { SIDES, type Both, type Side, type SyncSetup } from '../../../../shared/sync.ts';
import { withChildSignal } from '../../../base/async/abort.ts';
import type { Entry, Location } from '../../backends/location.ts';
import {
  acceptAddress,
  addressesOverlap,
  openLocation,
  type TimeoutOptions,
} from '../../backends/open.ts';
import type { Services } from '../../core/services.ts';
import { readMarker } from './sluice-folder.ts';

/** One of the two folders, as it was found when the work began. */
export interface Root {
  location: Location;
  /** Undefined if it is missing. */
  entry: Entry | undefined;
  marker: string | null;
}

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
  if (await addressesOverlap(left, right, services))
    throw new SluiceError('roots-overlap', msg('sync.root.overlap', { left, right }));
}

export function writtenSides({ mode }: Pick<SyncSetup, 'mode'>): readonly Side[] {
  return mode === 'two-way' ? SIDES : ['right'];
}

/** Runs both at once. If one fails, the other is stopped. */
export function onBothSides<Result>(
  signal: AbortSignal,
  work: (side: Side, signal: AbortSignal) => Promise<Result>,
): Promise<Both<Result>> {
  return withChildSignal(signal, async (child) => {
    const [left, right] = await Promise.all([work('left', child), work('right', child)]);
    return { left, right };
  });
}

export async function openRoot(
  address: string,
  services: Services,
  signal: AbortSignal,
  timeouts?: TimeoutOptions,
): Promise<Root> {
  return inspectRoot(await openLocation(address, services, timeouts), signal);
}

export async function inspectRoot(location: Location, signal: AbortSignal): Promise<Root> {
  const entry = (await location.stat('', signal)) ?? undefined;
  if (entry?.kind !== 'folder') return { location, entry, marker: null };
  await location.probe?.(signal);
  return { location, entry, marker: await readMarker(location, signal) };
}
