import { execFileSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { readSshConfig } from '../../../main/engine/backends/sftp/ssh-config.ts';
import { TestEngine } from '../../support/engine.ts';
import { readTree, tempFolder, writeTree } from '../../support/files.ts';
import { serverAccount } from '../../support/servers/server-process.ts';
import { startOpenSsh, type OpenSsh } from '../../support/servers/sftp-servers.ts';
import { copy, DONE, syncer, useOwnHomeFolder, useServer } from './backends.ts';

const CONFIG = `
# A comment
Include SSH/conf.d/*.conf SSH/missing
Host nas nas?
  HostName=%h.example # not part of it
  user "ann smith"
  Include SSH/inner
  Port 2200
Host *.corp !gate.corp
  ProxyJump bob@gate.corp:2222,second
  ProxyCommand never used
Host piped
  ProxyCommand sh -c 'A=1 nc %h %p'
Match host *.example !user root exec "test %n = nas1"
  HostKeyAlias one
Match final host 10.0.0.*
  User late
Host *
  Port 23
  IdentitiesOnly yes
`;

test.each(['nas', 'nas1', 'nas12', 'a.corp', 'gate.corp', 'piped', 'box', 'root@nas1', 'other'])(
  '%s gets the settings that ssh gives it',
  async (destination) => {
    const ssh = useOwnHomeFolder();
    writeTree(ssh, {
      config: CONFIG.replaceAll('SSH', ssh).replaceAll('\n', '\r\n'),
      'conf.d/b.conf': 'Host box\nHostName 10.0.0.2\nPort 2',
      'conf.d/a.conf': 'Host box\nPort 1',
      inner: 'Host nas1 other\nPort 2201\nHost none\n',
    });
    const printed = execFileSync('ssh', ['-G', '-T', '-F', join(ssh, 'config'), destination], {
      encoding: 'utf8',
    });
    const setting = (name: string) => new RegExp(`^${name} (.*)`, 'm').exec(printed)?.[1];
    const [host = '', user] = destination.split('@').reverse();
    expect(await readSshConfig({ host, user })).toMatchObject({
      hostname: setting('hostname'),
      user: setting('user'),
      port: Number(setting('port')),
      hostKeyAlias: setting('hostkeyalias'),
      identitiesOnly: true,
      proxyJump: setting('proxyjump'),
      proxyCommand: setting('proxycommand')?.replace('%h %p', 'piped 23'),
    });
  },
);

test.each([
  ['Include config', 'nests Include'],
  ['Port ssh2x', 'no valid port'],
  ['Match localnetwork 10.0.0.0/8\nProxyJump gate', 'cannot evaluate'],
  ['ProxyCommand connect %r', 'cannot be passed'],
])('%j is an error, not a direct connection', async (config, words) => {
  writeTree(useOwnHomeFolder(), { config });
  await expect(readSshConfig({ host: 'h', user: 'a;b' })).rejects.toThrow(words);
});

describe('with a server', () => {
  const server = useServer(() => startOpenSsh());
  const { username } = serverAccount();
  const hostBlock = (name: string, { port, dir }: OpenSsh): string =>
    `Host ${name}\nHostName 127.0.0.1\nPort ${port}\nUser ${username}\nIdentityFile ${dir}/user_key\n`;

  async function setUp(extraLines = '') {
    const ssh = useOwnHomeFolder();
    writeTree(ssh, {
      config: hostBlock('nas', server()) + extraLines,
      known_hosts: server().knownHost ?? '',
    });
    return { ssh, sluice: await TestEngine.start() };
  }

  test('host:path starts at the home folder, for a sync, a copy and a download', async () => {
    const { sluice } = await setUp();
    const local = writeTree(tempFolder(), { '100%25': 'x' });
    expect(await syncer(sluice, 'mirror', local, `${username}@nas:backup`)()).toMatchObject(DONE);
    const { pathname: root } = new URL(server().location.address);
    expect(await copy(sluice, 'nas:backup/100%25', `nas:${root}/other`)).toMatchObject(DONE);
    expect(readTree(join(server().root, 'other'))).toEqual({ '100%25': 'x' });
    expect(await sluice.download('nas:~/other')).toMatchObject({
      ...DONE,
      source: 'sftp://nas/~/other',
    });
  });

  test('a saved location wins over a host, and its syncs do not move to the host once it is removed', async () => {
    const { sluice } = await setUp();
    await sluice.call('locations.save', {
      name: 'nas',
      ...server().location,
      address: `${server().location.address}/saved`,
    });
    const sync = syncer(sluice, 'mirror', writeTree(tempFolder(), { f: 'x' }), 'nas:in');
    writeTree(server().root, { 'saved/': '' });
    execFileSync('chmod', ['777', join(server().root, 'saved')]);
    expect(await sync()).toMatchObject(DONE);
    expect(readdirSync(join(server().root, 'saved/in'))).toContain('f');
    await sluice.call('locations.remove', { name: 'nas' });
    await expect(sync()).rejects.toMatchObject({ code: 'unknown-item' });
  });

  test('ProxyJump goes through the jump host, whose key must be accepted too', async () => {
    const gate = await startOpenSsh(['DisableForwarding no', 'LogLevel DEBUG1']);
    onTestFinished(() => gate.stop());
    const { sluice } = await setUp(`ProxyJump gate\n${hostBlock('gate', gate)}`);
    const first = await sluice.call('locations.test', { address: 'nas:' });
    const { address, host, fingerprint } = (!first.ok && first.hostKey) || expect.unreachable();
    expect(host).toBe('gate');
    await sluice.call('locations.trustHost', { address, fingerprint });
    expect(await sluice.call('locations.test', { address: 'nas:' })).toMatchObject({ ok: true });
    await expect.poll(() => gate.log()).toContain(`target 127.0.0.1 port ${server().port}`);
  });

  test('a ProxyCommand carries the connection, and one that fails is not bypassed', async () => {
    const script = join(tempFolder(), 'pipe.cjs');
    writeFileSync(
      script,
      `const s = require('net').connect(process.argv[3], process.argv[2]); process.stdin.pipe(s).pipe(process.stdout);`,
    );
    const working = await setUp(`ProxyCommand "${process.execPath}" ${script} %h %p`);
    expect(await working.sluice.call('locations.test', { address: 'nas:' })).toMatchObject({
      ok: true,
    });
    const failing = await setUp(`ProxyCommand echo no route >&2`);
    expect(await failing.sluice.call('locations.test', { address: 'nas:' })).toMatchObject({
      error: { code: 'proxy', message: expect.stringContaining('no route') },
    });
  });

  test('~ is the home folder wherever a local path is typed', async () => {
    const { ssh, sluice } = await setUp();
    const home = writeTree(dirname(ssh), { 'Documents/f': 'x' });
    expect(await copy(sluice, '~/Documents/f', '~/Copy')).toMatchObject(DONE);
    expect(await syncer(sluice, 'mirror', '~/Documents', '~/Mirror')()).toMatchObject(DONE);
    expect(readTree(home)).toMatchObject({ 'Copy/f': 'x', 'Mirror/f': 'x' });
    const categories = [{ name: 'Own', folder: '~/Own', extensions: ['x'], hosts: [] }];
    expect(await sluice.call('settings.update', { downloadDir: '~/In', categories })).toMatchObject(
      {
        downloadDir: join(home, 'In'),
        categories: [{ folder: join(home, 'Own') }],
      },
    );
    const login = { method: 'key' as const, keyFile: '~/.ssh/key' };
    expect(
      await sluice.call('locations.save', { name: 'box', address: 'sftp://nas', login }),
    ).toMatchObject({ login: { keyFile: join(ssh, 'key') } });
  });
});
