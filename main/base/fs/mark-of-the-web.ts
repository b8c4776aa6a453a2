import { writeFile } from 'node:fs/promises';

export const ZONE_STREAM = ':Zone.Identifier';
/** The flags that browsers set: downloaded, and to be checked on first launch. */
const QUARANTINE_FLAGS = '0081';

/**
 * Has Windows and macOS treat the file as coming from the internet. Only the origin is recorded,
 * since the rest of a link may be secret. Rejects where the disk cannot hold the mark.
 */
export async function markAsDownloaded(
  path: string,
  origin: string,
  platform: string = process.platform,
): Promise<void> {
  if (platform === 'win32') {
    await writeFile(path + ZONE_STREAM, `[ZoneTransfer]\r\nZoneId=3\r\nHostUrl=${origin}/\r\n`);
  } else if (platform === 'darwin') {
    const { runProgram } = await import('../child-process.ts');
    const value = `${QUARANTINE_FLAGS};${Math.floor(Date.now() / 1000).toString(16)};Sluice;`;
    await runProgram('xattr', ['-w', 'com.apple.quarantine', value, path]);
  }
}

/** The site of a link or a server's address. Windows knows only the web's schemes. */
export function originOf(address: string): string {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url?.host) return 'about:internet';
  return /^https?:$/.test(url.protocol) ? url.origin : `https://${url.host}`;
}
