import { writeFile } from 'node:fs/promises';
import { promisify } from 'node:util';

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
    await writeFile(
      `${path}:Zone.Identifier`,
      `[ZoneTransfer]\r\nZoneId=3\r\nHostUrl=${origin}/\r\n`,
    );
  } else if (platform === 'darwin') {
    const { execFile } = await import('node:child_process');
    const value = `${QUARANTINE_FLAGS};${Math.floor(Date.now() / 1000).toString(16)};Sluice;`;
    await promisify(execFile)('xattr', ['-w', 'com.apple.quarantine', value, path]);
  }
}
