import { execFileSync, spawn } from 'node:child_process';
import {
  copyFileSync,
  existsSync,
  lstatSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { TestEngine } from '../../support/engine.ts';
import { tempFolder, writeTree } from '../../support/files.ts';
import { makeKey, startOpenSsh } from '../../support/servers/sftp-servers.ts';
import { PASSWORD } from '../../support/servers/test-server.ts';
import { copy, DONE, engineFor, namesAt, useOwnHomeFolder, useServer } from './backends.ts';

const server = useServer(startOpenSsh);
const file = (name: string): string => join(server().dir, name);
const label = (): string => `[127.0.0.1]:${server().port}`;

/** Tests the server's address with these known hosts, and the user's key as a default one. */
async function withKnownHosts(lines: string) {
  const ssh = useOwnHomeFolder();
  writeFileSync(join(ssh, 'known_hosts'), lines);
  copyFileSync(file('user_key'), join(ssh, 'id_ed25519'));
  const sluice = await TestEngine.start();
  const { address } = server().location;
  return { ssh, sluice, address, check: () => sluice.call('locations.test', { address }) };
}

function fingerprintOf(name: string): string {
  return execFileSync('ssh-keygen', ['-lf', file(name)], { encoding: 'utf8' }).split(' ')[1] ?? '';
}

test('an unknown host key needs the word of the user, who must name that very key', async () => {
  const { ssh, sluice, address, check } = await withKnownHosts('');
  const fingerprint = fingerprintOf('host_ed25519.pub');
  expect(await check()).toMatchObject({
    error: { code: 'host-key-unknown' },
    hostKey: { fingerprint },
  });
  expect((await sluice.download(`${address}/x`)).error?.message).toContain(fingerprint);
  await expect(
    sluice.call('locations.trustHost', { address, fingerprint: fingerprintOf('user_key.pub') }),
  ).rejects.toMatchObject({ code: 'host-key-changed' });
  expect(await check()).toMatchObject({ ok: false });
  await sluice.call('locations.trustHost', { address, fingerprint });
  await sluice.restart();
  expect(await check()).toMatchObject({ ok: true });
  expect(readFileSync(join(ssh, 'known_hosts'), 'utf8')).toBe('');
});

test('a changed or revoked host key is refused, and cannot be accepted', async () => {
  const changed = `# comment\n${label()} ${makeKey(join(tempFolder(), 'old'))}`;
  for (const lines of [changed, `${server().knownHost}\n@revoked ${server().knownHost}`]) {
    const { sluice, address, check } = await withKnownHosts(lines);
    expect(await check()).toMatchObject({
      error: { code: 'host-key-changed', message: expect.stringContaining('line 2 of') },
    });
    const fingerprint = fingerprintOf('host_ed25519.pub');
    await expect(
      sluice.call('locations.trustHost', { address, fingerprint }),
    ).rejects.toMatchObject({ code: 'host-key-changed' });
  }
});

test('a host is known by a hashed line, a pattern, or a key of its second type', async () => {
  const key = readFileSync(file('host_ecdsa.pub'), 'utf8');
  const hashed = await withKnownHosts(`${label()} ${key}`);
  execFileSync('ssh-keygen', ['-H', '-f', join(hashed.ssh, 'known_hosts')], { stdio: 'ignore' });
  expect(await hashed.check()).toMatchObject({ ok: true });
  expect(await (await withKnownHosts(`other,[127.0.0.?]:* ${key}`)).check()).toMatchObject({
    ok: true,
  });
  expect(await (await withKnownHosts(`*,!${label()} ${key}`)).check()).toMatchObject({
    error: { code: 'host-key-unknown' },
  });
});

test('a locked key needs its passphrase', async () => {
  const { sluice } = await engineFor(server());
  const check = (keyFile: string, secret?: string) =>
    sluice.call('locations.test', {
      name: 'new',
      address: server().location.address,
      login: { method: 'key', keyFile },
      secret,
    });
  const refusal = (words: string) => ({
    error: { code: 'auth-required', message: expect.stringContaining(words) as string },
  });
  expect(await check(file('locked_key'), PASSWORD)).toMatchObject({ ok: true });
  expect(await check(file('locked_key'), 'wrong')).toMatchObject(refusal('passphrase'));
  expect(await check(file('locked_key'))).toMatchObject(refusal('passphrase'));
  expect(await check(file('user_key.pub'))).toMatchObject(refusal('public key'));
});

test("the agent's keys log in, and a dead agent is passed over", async () => {
  const { sluice } = await engineFor(server());
  const check = () => sluice.call('locations.test', { address: server().location.address });
  const socket = join(tempFolder(), 'agent');
  vi.stubEnv('SSH_AUTH_SOCK', socket);
  expect(await check()).toMatchObject({ error: { code: 'auth-required' } });
  const agent = spawn('ssh-agent', ['-D', '-a', socket], { stdio: 'ignore' });
  onTestFinished(() => void agent.kill());
  await expect.poll(() => existsSync(socket)).toBe(true);
  execFileSync('ssh-add', ['-q', '-'], { input: readFileSync(file('user_key')) });
  expect(await check()).toMatchObject({ ok: true });
});

test('modes, times and links are kept, a named link is followed, and ~ is the home folder', async () => {
  const { sluice, folder, name } = await engineFor(server());
  const local = writeTree(tempFolder(), { 'tree/private': 'secret' });
  execFileSync('sh', ['-c', 'chmod 500 private; touch -d @1000000000 private'], {
    cwd: join(local, 'tree'),
  });
  symlinkSync('private', join(local, 'tree/link'));
  expect(await copy(sluice, join(local, 'tree'), folder)).toMatchObject(DONE);
  expect(await sluice.download(`${folder}/tree`)).toMatchObject(DONE);
  for (const root of [join(server().root, name), sluice.out]) {
    expect(statSync(join(root, 'tree/private'))).toMatchObject({
      mode: 0o100500,
      mtime: new Date(1e12),
    });
    expect(lstatSync(join(root, 'tree/link')).isSymbolicLink()).toBe(true);
  }
  const followed = await sluice.download(`${folder}/tree/link`);
  expect(readFileSync(followed.path ?? '', 'utf8')).toBe('secret');
  const address = server().location.address.replace(server().root, '/~');
  await sluice.call('locations.save', { ...server().location, name: 'home', address });
  expect(await namesAt(sluice, `home:${name}`)).toEqual(['tree']);
});
