import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { markAsDownloaded } from '../../../main/base/fs/mark-of-the-web.ts';
import { readTree, tempFolder, writeTree } from '../../support/files.ts';

// These show what is asked of Windows and macOS, not that those systems accept it.

test('on Windows it writes the stream that puts a file in the internet zone', async () => {
  const folder = tempFolder();
  await markAsDownloaded(join(folder, 'a.exe'), 'https://example.org', 'win32');
  expect(readFileSync(join(folder, 'a.exe:Zone.Identifier'), 'utf8')).toBe(
    '[ZoneTransfer]\r\nZoneId=3\r\nHostUrl=https://example.org/\r\n',
  );
});

test('on macOS it sets the quarantine attribute, with the name as one argument', async () => {
  const folder = writeTree(tempFolder(), { xattr: '#!/bin/sh\nprintf "%s|" "$@" > "$0.log"' });
  chmodSync(join(folder, 'xattr'), 0o755);
  vi.stubEnv('PATH', folder);
  onTestFinished(() => void vi.unstubAllEnvs());
  await markAsDownloaded('/a $(b).dmg', 'https://example.org', 'darwin');
  expect(readTree(folder)['xattr.log']).toMatch(
    /^-w\|com\.apple\.quarantine\|0081;\w+;Sluice;\|\/a \$\(b\)\.dmg\|$/,
  );
});
