import { existsSync } from 'node:fs';
import { chmod, cp, mkdir, mkdtemp, rm, symlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { CHECKOUT } from '../../scripts/checkout.ts';
import { startNginx } from '../support/nginx.ts';
import { UpdateFeed } from '../support/update-feed.ts';
import type { Account } from './installed-app.ts';
import { copySource, run } from './source-copy.ts';

const APT = ['--yes', '--no-install-recommends', '-o', 'DPkg::Lock::Timeout=600'];

/** Runs `npm run package` once for each version, with a feed on loopback built in. */
export async function buildDebs(...versions: string[]) {
  if (process.getuid?.() !== 0) throw new Error('This check installs packages, so it needs root.');
  if (existsSync('/opt/Sluice')) throw new Error('This check would replace the installed Sluice.');
  const scratch = await mkdtemp(join(tmpdir(), 'sluice-debs-'));
  const feed = new UpdateFeed(join(scratch, 'feed'));
  await mkdir(feed.folder);
  const nginx = await startNginx({
    root: feed.folder,
    server: 'if (-f $document_root/dead) { return 444; }',
  });
  const env = {
    ...process.env,
    SLUICE_UPDATE_URL: nginx.url,
    SLUICE_UPDATE_PUBLIC_KEY: feed.publicKey,
  };
  const debs: string[] = [];
  for (const version of versions) {
    const cwd = join(scratch, version);
    await copySource(cwd, version);
    await symlink(join(CHECKOUT, 'node_modules'), join(cwd, 'node_modules'));
    const output = await run('npm', ['run', '-s', 'package', '--', 'deb'], { cwd, env });
    const built = output.split('\n').findLast((line) => line.endsWith('.deb')) ?? '';
    debs.push(join(feed.folder, basename(built)));
    await cp(built, join(feed.folder, basename(built)));
    await rm(cwd, { recursive: true });
  }
  const remove = () => nginx.stop().then(() => rm(scratch, { recursive: true }));
  return { feed, nginx, debs, remove };
}

/** For the length of the test. */
export async function installDeb(path: string): Promise<void> {
  onTestFinished(async () => {
    if (existsSync('/opt/Sluice')) await purgeDeb();
  });
  await run('apt-get', ['install', ...APT, path]);
}

export async function purgeDeb(): Promise<void> {
  await run('apt-get', ['purge', ...APT, 'sluice']);
}

export function installedVersion(): Promise<string> {
  return run('dpkg-query', ['--show', '--showformat=${Version} ${db:Status-Status}', 'sluice']);
}

/** Root with an empty home folder, for the length of the test. */
export async function administrator(): Promise<Account> {
  const home = await mkdtemp(join(tmpdir(), 'sluice-account-'));
  onTestFinished(() => rm(home, { recursive: true, maxRetries: 10 }));
  await chmod(home, 0o755);
  return { uid: 0, gid: 0, home };
}

/** A new user without any privilege, for the length of the test. */
export async function ordinaryUser(): Promise<Account> {
  const { home } = await administrator();
  const name = `sluice-test-${process.pid}`;
  await run('/usr/sbin/useradd', ['--user-group', '--no-create-home', '--home-dir', home, name]);
  onTestFinished(async () => void (await run('/usr/sbin/userdel', ['--force', name])));
  await run('chown', [`${name}:`, home]);
  return {
    uid: Number(await run('id', ['-u', name])),
    gid: Number(await run('id', ['-g', name])),
    home,
  };
}
