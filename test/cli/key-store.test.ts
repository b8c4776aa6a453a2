import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { Sandbox } from '../support/cli.ts';
import { tempFolder } from '../support/files.ts';
import { basicAuth, filesHolding, LOGIN } from '../support/logins.ts';

/** GNOME Keyring on a bus of its own, with its files in `home`. Both end with its standard input. */
async function startKeyring(home: string) {
  mkdirSync(home, { recursive: true, mode: 0o700 });
  const script = `printf test | gnome-keyring-daemon --foreground --unlock --components=secrets >/dev/null &
    until dbus-send --print-reply --dest=org.freedesktop.DBus / org.freedesktop.DBus.GetNameOwner string:org.freedesktop.secrets >/dev/null
    do kill -0 $! || exit; sleep 0.05; done
    echo "$DBUS_SESSION_BUS_ADDRESS"; read -r _; kill $!; wait`;
  const session = spawn('dbus-run-session', ['--', 'sh', '-c', script], {
    env: { PATH: process.env.PATH, HOME: home, XDG_RUNTIME_DIR: home },
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  const ended = once(session, 'exit');
  const stop = async () => {
    session.stdin.end();
    await ended;
  };
  onTestFinished(stop);
  const [address] = (await once(createInterface(session.stdout), 'line')) as [string];
  return { env: { DBUS_SESSION_BUS_ADDRESS: address, SLUICE_KEY_STORE: '' }, stop };
}

test("secrets are sealed with a key from the system's key store, where there is one", async () => {
  const box = await Sandbox.create(basicAuth(tempFolder()));
  const noBus = { DBUS_SESSION_BUS_ADDRESS: `unix:path=${box.root}/none`, SLUICE_KEY_STORE: '' };
  const run = (env: object, args: string[], input = '') => {
    const { child, ended } = box.start(args, { env });
    child.stdin.end(input);
    return ended;
  };
  const early = await run(noBus, ['login', 'https://localhost', '--token'], 'hush-token');
  expect(early).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('No system key store'),
  });
  expect(filesHolding(box.home, 'hush-token')).toEqual(['secrets.json']);

  const first = await startKeyring(join(box.root, 'user'));
  const saved = await run(first.env, ['login', box.nginx.url, '-u', LOGIN.user], LOGIN.password);
  expect(saved).toMatchObject({ status: 0, stderr: '' });
  for (const secret of ['hush-token', LOGIN.password])
    expect(filesHolding(box.home, secret)).toEqual([]);
  await first.stop();

  const link = box.serve('a');
  expect(await run(noBus, ['get', link])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('key store, which cannot be opened'),
  });
  const second = await startKeyring(join(box.root, 'user'));
  expect((await run(second.env, ['get', link])).status).toBe(0);
  expect((await run(second.env, ['logins'])).stdout).toContain('Secrets are encrypted');

  // A key store that has lost the key asks for the login again.
  const emptied = await startKeyring(join(box.root, 'other'));
  expect((await run(emptied.env, ['get', box.serve('b')])).stderr).toContain('needs a login');
  box.expectOnly('a');
});
