import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { APP_ID } from '../../main/desktop/app-id.ts';

const config = parse(readFileSync('electron-builder.yml', 'utf8'));

function grantedIn(path: string): string[] {
  const granted = readFileSync(path, 'utf8').matchAll(/<key>(.+)<\/key>\s*<true\/>/g);
  return Array.from(granted, ([, key = '']) => key);
}

test('the app uses the AppUserModelId that the installer gives its shortcuts', () => {
  expect(APP_ID).toBe(config.appId);
});

test('the Mac app may send Apple Events, says why, and keeps the entitlements of Electron', () => {
  const defaults = grantedIn('node_modules/app-builder-lib/templates/entitlements.mac.plist');
  expect(grantedIn(config.mac.entitlements)).toEqual([
    ...defaults,
    'com.apple.security.automation.apple-events',
  ]);
  expect(config.mac.extendInfo.NSAppleEventsUsageDescription).toContain('shut down');
});
