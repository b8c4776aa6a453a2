// Runs on every system, on what `npm run package` left unpacked in release/.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { CHECKOUT } from '../../scripts/checkout.ts';
import { displayEnvironment } from '../../scripts/setup/display.ts';
import { callBridge } from '../support/app.ts';
import { MIB, seededBytes, sha256, sha256Of, tempFolder } from '../support/files.ts';
import { ISOLATED_ENVIRONMENT } from '../support/isolated-environment.ts';
import { file, startScripted } from '../support/scripted-server.ts';
import { connectToWindow } from './installed-app.ts';

const CONTENT = seededBytes(20 * MIB);

function packagedFiles() {
  const arch = process.arch === 'x64' ? '' : `-${process.arch}`;
  const layouts: Record<string, string[]> = {
    linux: [`linux${arch}-unpacked`, 'sluice', 'resources/command/node'],
    win32: [`win${arch}-unpacked`, 'Sluice.exe', 'resources/command/node.exe'],
    darwin: [`mac${arch}/Sluice.app/Contents`, 'MacOS/Sluice', 'Resources/command/node'],
  };
  const [folder = '', ...files] = layouts[process.platform] ?? [];
  const [app = '', node = ''] = files.map((path) => join(CHECKOUT, 'release', folder, path));
  if (!existsSync(app)) throw new Error(`${app} is missing. "npm run package" builds it.`);
  return { app, node, command: join(node, '../bin/sluice.cjs') };
}

async function setUp() {
  const [home, dir] = [tempFolder(), tempFolder()];
  // nginx is not to be had on every system.
  const server = await startScripted(file(CONTENT, { headers: { etag: '"1"' } }));
  const env = { ...process.env, ...ISOLATED_ENVIRONMENT, SLUICE_HOME: home };
  return { home, dir, env, url: `${server.url}/a.bin` };
}

test('the packaged app opens its window and downloads a file', async () => {
  const { home, dir, env, url } = await setUp();
  const args = ['--remote-debugging-port=0', '--disable-background-networking'];
  if (process.getuid?.() === 0) args.push('--no-sandbox');
  const app = spawn(packagedFiles().app, args, {
    env: { ...env, ...(await displayEnvironment()) },
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  const exited = once(app, 'exit');
  onTestFinished(async () => void (app.kill(), await exited));

  const { window } = await connectToWindow(home);
  await callBridge(window, 'downloads.add', { items: [{ url }], dir });
  await window.getByRole('row').filter({ hasText: 'a.bin' }).waitFor();
  await expect
    .poll(() => callBridge(window, 'tasks.count', { selection: {} }))
    .toMatchObject({ done: 1 });
  expect(sha256Of(join(dir, 'a.bin'))).toBe(sha256(CONTENT));
});

test('the packaged command downloads a file', async () => {
  const { dir, env, url } = await setUp();
  const { node, command } = packagedFiles();
  await promisify(execFile)(node, [command, 'get', url, '--dir', dir], { env });
  expect(sha256Of(join(dir, 'a.bin'))).toBe(sha256(CONTENT));
});

test.for(Object.keys(manifest.dependencies))('the packaged command can load %s', async (name) => {
  const { node } = packagedFiles();
  const script = `console.log(require.resolve('${name}')); require('${name}')`;
  const { stdout } = await promisify(execFile)(node, ['-e', script], { cwd: join(node, '..') });
  // The checkout's own modules lie in a folder above, where Node would find them too.
  expect(stdout).toContain(join(node, '../node_modules'));
});
