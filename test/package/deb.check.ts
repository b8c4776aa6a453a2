import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { FuseState, FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test } from 'vitest';
import { SHELL_FILES } from '../../scripts/package/linux/shell-files.ts';
import { DEFAULT_SETUP } from '../../shared/sync.ts';
import { Sandbox } from '../support/cli.ts';
import { expectWorkingCommand } from './command-checks.ts';
import {
  administrator,
  buildDebs,
  installDeb,
  installedVersion,
  ordinaryUser,
  purgeDeb,
} from './deb-fixture.ts';
import {
  attachToApp,
  dataFolder,
  processStatus,
  startInstalledApp,
  type Account,
  type InstalledApp,
} from './installed-app.ts';
import { run } from './source-copy.ts';

const [OLD, NEW] = ['1.0.0', '1.1.0'];
let builds: Awaited<ReturnType<typeof buildDebs>>;
const deb = (version: string) => builds.debs.find((path) => path.includes(`-${version}-`)) ?? '';

beforeAll(async () => void (builds = await buildDebs(OLD, NEW)));
afterAll(() => builds.remove());
beforeEach(async () => void (await builds.feed.sign(OLD)));

/** Runs the installed command as that user, with no display and nothing on the PATH. */
async function sandboxOf(account: Account): Promise<Sandbox> {
  const box = await Sandbox.create();
  const { uid, gid, home } = account;
  await run('chown', ['-R', `${uid}:${gid}`, box.root]);
  box.program = ['setpriv', `--reuid=${uid}`, `--regid=${gid}`, '--clear-groups'];
  box.program.push('env', '-i', `HOME=${home}`, 'PATH=/nonexistent', '/usr/bin/sluice');
  return box;
}

function expectSandboxed({ pid, rendererPid }: InstalledApp): void {
  const network = (id: number) => readlinkSync(`/proc/${id}/ns/net`);
  expect(network(rendererPid)).not.toBe(network(pid));
  const filters = (id: number) => Number(processStatus(id, 'Seccomp_filters'));
  expect(filters(rendererPid)).toBeGreaterThan(filters(pid));
}

const expectUpdate = (app: InstalledApp, status: object) =>
  expect.poll(() => app.call('updates.status', {})).toMatchObject(status);

const press = ({ window }: InstalledApp, name: string) =>
  window.getByRole('button', { name, exact: true }).first().click();

async function expectWorkingWindow(app: InstalledApp, box: Sandbox, name: string): Promise<void> {
  await press(app, 'Add download');
  await app.window.getByRole('textbox', { name: 'Links' }).fill(box.serve(name, 8 << 20));
  await app.window.getByRole('textbox', { name: 'Save to' }).fill(box.out);
  await press(app, 'Start');
  await expect.poll(() => box.files()).toContain(name);
  expect(box.isRight(name)).toBe(true);
}

test('an ordinary user gets a sandboxed app and the command, and keeps their data', async () => {
  await installDeb(deb(OLD));
  expect(await getCurrentFuseWire('/opt/Sluice/sluice')).toMatchObject({
    [FuseV1Options.RunAsNode]: FuseState.DISABLE,
    [FuseV1Options.EnableNodeOptionsEnvironmentVariable]: FuseState.DISABLE,
    [FuseV1Options.EnableNodeCliInspectArguments]: FuseState.DISABLE,
    [FuseV1Options.OnlyLoadAppFromAsar]: FuseState.ENABLE,
  });
  const entry = readFileSync('/usr/share/applications/sluice.desktop', 'utf8');
  expect(entry).toContain('Exec=/opt/Sluice/sluice %U');
  expect(entry).toMatch(/^MimeType=.*metalink4\+xml;.*metalink\+xml;x-scheme-handler\/sluice;$/m);
  expect(existsSync('/opt/Sluice/resources/extension/manifest.json')).toBe(true);
  for (const path of Object.keys(SHELL_FILES))
    expect(await run('dpkg', ['--search', `/usr/share/${path}`])).toContain('sluice');

  const user = await ordinaryUser();
  const box = await sandboxOf(user);
  await expectWorkingCommand(box, OLD);

  const app = await startInstalledApp(user);
  expectSandboxed(app);
  await expectWorkingWindow(app, box, 'window.bin');
  // The app owns the queue now, so its worker threads do this copy.
  expect(await box.run('copy', 'window.bin', 'by-app')).toMatchObject({ status: 0 });
  expect(box.isRight('by-app/window.bin', 'window.bin')).toBe(true);
  await app.quit();
  // As on systems that deny users namespaces, where the setuid helper has to do it.
  const withHelper = await startInstalledApp(user, '--disable-namespace-sandbox');
  expectSandboxed(withHelper);
  await withHelper.quit();

  await purgeDeb();
  expect(existsSync('/opt/Sluice')).toBe(false);
  expect(readdirSync('/usr/bin').filter((name) => name.startsWith('sluice'))).toEqual([]);
  await installDeb(deb(OLD));
  expect(await box.tasks()).toContainEqual(
    expect.objectContaining({ state: 'done', path: join(box.out, 'window.bin') }),
  );
  expect(existsSync(join(dataFolder(user), 'sluice.db'))).toBe(true);
});

test('a half-done download and a sync pair carry on in the next version', async () => {
  await installDeb(deb(OLD));
  const account = await administrator();
  const box = await sandboxOf(account);
  const before = await startInstalledApp(account);
  await expectUpdate(before, { version: OLD, state: { type: 'current' } });
  box.write('out/left/old.txt', 'old');
  mkdirSync(join(box.out, 'right'));
  const folders = { left: join(box.out, 'left'), right: join(box.out, 'right') };
  const pair = await before.call('sync.savePair', {
    ...{ name: 'Papers', schedule: null, watch: true },
    setup: { ...DEFAULT_SETUP, ...folders, mode: 'two-way' },
  });
  await expect.poll(() => box.files()).toContain('right/old.txt');
  box.write('out/left/kept.txt', 'kept');
  await expect.poll(() => box.files()).toContain('right/kept.txt');

  const items = [{ url: box.serveSlowly('half.bin') }];
  await before.call('downloads.add', { items, dir: box.out, connections: 1 });
  const bytesOfHalf = async () =>
    (await box.tasks()).find((task) => task.source.endsWith('half.bin'))?.bytes;
  await expect.poll(bytesOfHalf).toBeGreaterThan(200_000);

  await builds.feed.sign(NEW);
  await before.call('updates.check', {});
  await expectUpdate(before, { state: { type: 'ready', release: { notes: `Notes on ${NEW}` } } });
  expect(box.files()).not.toContain('half.bin');
  box.speedUp();
  await press(before, 'Restart and install');
  await before.untilEnded();

  const after = await attachToApp(account);
  await expectUpdate(after, { version: NEW, state: { type: 'current' } });
  expect(await installedVersion()).toBe(`${NEW} installed`);
  expect((await box.run('--version')).stdout).toBe(`sluice ${NEW}\n`);
  await expect.poll(() => box.files()).toContain('half.bin');
  expect(box.isRight('half.bin')).toBe(true);
  const sent = box.nginx.requests().map(({ range }) => Number(/\d+/.exec(range ?? '')?.[0] ?? 0));
  expect(Math.max(...sent), 'the offset that it resumed from').toBeGreaterThan(200_000);

  expect(await after.call('sync.pairs', {})).toMatchObject([pair]);
  // Only a pair that remembers its last state takes this for a deletion.
  rmSync(join(folders.right, 'old.txt'));
  box.write('out/right/new.txt', 'new');
  await expect
    .poll(() => box.files().filter((path) => /^left\/\w/.test(path)))
    .toEqual(['left/kept.txt', 'left/new.txt']);

  // The feed goes back to its earlier, rightly signed manifest.
  await builds.feed.sign(OLD);
  await after.quit();
  const again = await startInstalledApp(account);
  await expectUpdate(again, { version: NEW, state: { type: 'current' } });
  await again.quit();
  expect(await installedVersion()).toBe(`${NEW} installed`);
});

test('a damaged package, a dead feed and a beta leave the version working', async () => {
  await installDeb(deb(OLD));
  const account = await administrator();
  const app = await startInstalledApp(account);
  await expectUpdate(app, { state: { type: 'current' } });
  async function expectAfterCheck(type: string, message?: string) {
    await app.call('updates.check', {});
    const state = { type, ...(message && { message: expect.stringContaining(message) }) };
    await expectUpdate(app, { state });
  }

  await builds.feed.release('2.0.0-beta.1');
  await expectAfterCheck('current');

  await builds.feed.sign(NEW);
  const whole = readFileSync(deb(NEW));
  onTestFinished(() => writeFileSync(deb(NEW), whole));
  writeFileSync(deb(NEW), Buffer.from(whole).fill(0, 1 << 20, 2 << 20));
  await expectAfterCheck('failed', 'not the file that was signed');

  const dead = join(builds.feed.folder, 'dead');
  writeFileSync(dead, '');
  onTestFinished(() => rmSync(dead));
  await expectAfterCheck('failed', 'could not be reached');

  await expectWorkingWindow(app, await sandboxOf(account), 'still.bin');
  await app.quit();
  expect(await installedVersion()).toBe(`${OLD} installed`);
});

test('a user who may not install comes back to the old version, and is told how', async () => {
  await installDeb(deb(OLD));
  await builds.feed.sign(NEW);
  const user = await ordinaryUser();
  const before = await startInstalledApp(user);
  await expectUpdate(before, { state: { type: 'ready' } });
  await press(before, 'Restart and install');
  await before.untilEnded();

  const after = await attachToApp(user);
  await after.window.getByRole('alert').getByText('sudo apt install').waitFor();
  await expectUpdate(after, { version: OLD });
  expectSandboxed(after);
  // With this flag set, pkexec could never install an update after a restart.
  expect(processStatus(after.pid, 'NoNewPrivs')).toBe('0');
});
