import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { useOwnHomeFolder } from '../engine/backends/backends.ts';
import { outcomes, Sandbox } from '../support/cli.ts';
import { MIB, seededBytes, sha256, sha256Of } from '../support/files.ts';
import { startRcloneDav } from '../support/servers/dav-servers.ts';
import { startPyftpdlib } from '../support/servers/ftp-servers.ts';
import { startOAuthDav, visitSignInPage } from '../support/servers/oauth-provider.ts';
import { startSwift } from '../support/servers/s3-server.ts';
import { startRcloneSftp } from '../support/servers/sftp-servers.ts';
import { addressWithPassword, PASSWORD, type TestServer } from '../support/servers/test-server.ts';

/** Runs the built command, since bundling is what could break the protocols' libraries. */
async function setUp<Server extends TestServer>(start: () => Promise<Server>) {
  const ssh = useOwnHomeFolder();
  const server = await start();
  onTestFinished(() => server.stop());
  const box = await Sandbox.create();
  box.program = [process.execPath, join(import.meta.dirname, '../../bin/sluice.cjs')];
  return { ssh, server, box };
}

test.each(Object.entries({ startRcloneSftp, startRcloneDav, startPyftpdlib, startSwift }))(
  '%s: a file goes up, and comes down across a kill -9, and no output holds the password',
  async (_, start) => {
    const { ssh, server, box } = await setUp(() => start());
    writeFileSync(join(ssh, 'known_hosts'), server.knownHost ?? '');
    const content = seededBytes(4 * MIB);
    const up = await box.run(
      'copy',
      '--json',
      box.write('file.bin', content),
      addressWithPassword(server, 'in'),
    );
    expect(outcomes(up)).toMatchObject([{ state: 'done', bytes: content.length }]);

    const get = [
      'get',
      '--json',
      '--checksum',
      `sha256=${sha256(content)}`,
      addressWithPassword(server, 'in/file.bin'),
    ];
    const killed = box.start([...get, '--limit', '20K']);
    await expect.poll(() => box.files()).toHaveLength(1);
    await killed.stop('SIGKILL');
    const down = await box.run(...get);
    expect(down.status).toBe(0);
    expect(box.files()).toEqual(['file.bin']);
    expect(sha256Of(join(box.out, 'file.bin'))).toBe(sha256(content));
    expect(JSON.stringify([up, down, await box.tasks()])).not.toContain('w0rd');
  },
);

test('a location is saved, trusted, used and removed', async () => {
  const { server, box } = await setUp(startRcloneSftp);
  const adding = box.start(['location', 'add', 'My NAS', server.location.address, '--secret']);
  adding.child.stdin.end(`${PASSWORD}\n`);
  expect(await adding.ended).toMatchObject({ status: 0 });
  box.write('out/notes 10:30.txt', 'notes');
  const copy = () => box.run('copy', 'notes 10:30.txt', 'My NAS:in');
  const refused = await copy();
  expect(refused).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('sluice location trust'),
  });
  expect(await box.run('location', 'trust', 'My NAS')).toMatchObject({ status: 2 });
  const [fingerprint = ''] = /SHA256:[\w+/]+/.exec(refused.stderr) ?? [];
  expect(await box.run('location', 'trust', 'My NAS', '--fingerprint', fingerprint)).toMatchObject({
    status: 0,
  });
  expect(await copy()).toMatchObject({ status: 0 });
  expect(existsSync(join(server.root ?? '', 'in/notes 10:30.txt'))).toBe(true);
  expect(outcomes(await box.run('location', 'ls', 'My NAS:in', '--json'))).toMatchObject([
    { address: 'My NAS:in/notes 10:30.txt', size: 5 },
  ]);
  expect(await box.run('location', 'remove', 'My NAS')).toMatchObject({ status: 0 });
  expect(await copy()).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no saved location'),
  });
});

test('a sign-in prints its page and waits for it, or for Ctrl-C', async () => {
  const { server, box } = await setUp(startOAuthDav);
  const { clientId, authorizationUrl, tokenUrl, scope } = server.login;
  const oauth = [
    '--client-id',
    clientId,
    '--auth-url',
    authorizationUrl,
    '--token-url',
    tokenUrl,
    '--scope',
    scope,
  ];
  expect(
    await box.run('location', 'add', 'cloud', server.location.address, ...oauth),
  ).toMatchObject({ status: 0 });
  const signIn = async () => {
    const running = box.start(['location', 'sign-in', 'cloud', '--no-browser']);
    await expect.poll(() => running.output.stdout).toContain('\n');
    return running;
  };
  expect(await (await signIn()).stop('SIGINT')).toMatchObject({ status: 130 });
  expect(await box.run('location', 'test', 'cloud')).toMatchObject({ status: 1 });
  const running = await signIn();
  await visitSignInPage(running.output.stdout.trim());
  expect(await running.ended).toMatchObject({ status: 0 });
  expect(await box.run('location', 'test', 'cloud')).toMatchObject({ status: 0 });
});
