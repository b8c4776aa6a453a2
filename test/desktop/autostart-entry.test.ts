import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { autostartEntry } from '../../main/desktop/login/autostart-entry.ts';
import { tempFolder } from '../support/files.ts';

test("GLib's launcher passes on every argument of an entry as it was given", async () => {
  const folder = tempFolder();
  const [program, entry, heard] = ['my app', 'a.desktop', 'heard'].map((name) =>
    join(folder, name),
  ) as [string, string, string];
  writeFileSync(program, `#!/bin/sh\nprintf '%s\\n' "$@" > '${heard}'\n`, { mode: 0o755 });
  const args = ['50% "off"', '$HOME `id` a\\b', "it's; ü"];
  writeFileSync(entry, autostartEntry([program, ...args]));
  execFileSync('gio', ['launch', entry], { env: { PATH: process.env.PATH, HOME: folder } });
  await expect
    .poll(() => existsSync(heard) && readFileSync(heard, 'utf8'))
    .toBe(`${args.join('\n')}\n`);
});
