import { SluiceError, toErrorInfo } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import type { Entry } from '../location.ts';

const LEADS_ELSEWHERE = /^\.{0,2}$|[/\0]/;
/** Windows also splits at `\`, takes `:` for a stream, and drops a name's last dots and spaces. */
const LEADS_ELSEWHERE_ON_WINDOWS = /^[. ]*$|[/\0\\:]/;

function unusable(
  name: string,
  reason: 'listing.badName' | 'listing.duplicate',
  folder: string,
): Entry {
  const message = msg(reason, { folder, name: JSON.stringify(name) });
  return {
    name: name.replace(/^[. ]*$|[/\0\\:]/g, '\ufffd'),
    kind: 'other',
    size: 0,
    mtimeMs: 0,
    problem: toErrorInfo(new SluiceError('invalid-name', message)),
  };
}

/**
 * Makes a server's listing fit to act on. An entry that is not becomes a problem under a harmless
 * name, so that it is reported, and never taken as deleted.
 */
export function safeListing(
  listed: Entry[],
  folder: string,
  platform: string = process.platform,
): Entry[] {
  const unsafe = platform === 'win32' ? LEADS_ELSEWHERE_ON_WINDOWS : LEADS_ELSEWHERE;
  const entries = new Map<string, Entry>();
  for (const entry of listed) {
    const { name, mode } = entry;
    const safe = unsafe.test(name)
      ? unusable(name, 'listing.badName', folder)
      : // A server does not get to make set-user-id programs here.
        { ...entry, mode: mode === undefined ? undefined : mode & 0o777 };
    entries.set(
      safe.name,
      entries.has(safe.name) ? unusable(name, 'listing.duplicate', folder) : safe,
    );
  }
  return [...entries.values()];
}
