import { readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseFacts, parseListLine } from '../../../main/engine/backends/ftp/ftp-parse.ts';
import { MIB, readTree, seededBytes, tempFolder, writeTree } from '../../support/files.ts';
import { startPyftpdlib, startVsftpd } from '../../support/servers/ftp-servers.ts';
import { copy, DONE, engineWithOwnServer } from './backends.ts';

test.each(['implicit', 'explicit'] as const)(
  'ftps:// works with %s TLS, but only with a trusted certificate',
  async (tls) => {
    const { sluice, server, folder } = await engineWithOwnServer(() => startVsftpd({ tls }));
    const address = server.location.address.replace('ftpes:', 'ftps:');
    await sluice.call('locations.save', {
      ...server.location,
      name: 'srv',
      address,
      replace: true,
    });
    const local = writeTree(tempFolder(), { 'tree/file': seededBytes(3 * MIB), 'tree/empty': '' });
    expect(await copy(sluice, join(local, 'tree'), folder)).toMatchObject(DONE);
    expect(await sluice.download(`${folder}/tree`)).toMatchObject(DONE);
    expect(readTree(sluice.out)).toEqual(readTree(local));
    await sluice.set({ caFile: '' });
    await sluice.restart();
    expect(await sluice.call('locations.test', { address: 'srv:' })).toMatchObject({
      error: { code: 'tls' },
    });
  },
);

test('a server without TLS never gets the password of an ftps:// address', async () => {
  const { sluice, server } = await engineWithOwnServer(startPyftpdlib);
  const address = server.location.address.replace('ftp:', 'ftps:');
  expect(
    await sluice.call('locations.test', { ...server.location, name: 'new', address }),
  ).toMatchObject({ error: { code: 'tls' } });
  expect(server.log()).not.toContain('logged in');
});

test.each([startVsftpd, startPyftpdlib])(
  'times are kept, and a line break in a name is no command',
  async (start) => {
    const { sluice, server, folder, name } = await engineWithOwnServer(() => start());
    const root = writeTree(server.root ?? '', { victim: 'still here' });
    const local = writeTree(tempFolder(), { 'tree/x\r\nDELE victim': 'x', 'tree/fine': 'fine' });
    utimesSync(join(local, 'tree/fine'), 1e9, 1e9);
    expect(await copy(sluice, join(local, 'tree'), folder)).toMatchObject({
      state: 'failed',
      error: { code: 'invalid-name' },
    });
    expect(readTree(root)).toEqual({ victim: 'still here', [`${name}/tree/fine`]: 'fine' });
    expect(statSync(join(root, name, 'tree/fine')).mtimeMs).toBe(1e12);
  },
);

test('a name that is not UTF-8 arrives byte for byte', async () => {
  const { sluice, server } = await engineWithOwnServer(startVsftpd);
  const inFolder = (root: string) => Buffer.from(`${root}/old/caf\xe9`, 'latin1');
  writeFileSync(inFolder(writeTree(server.root ?? '', { 'old/': '' })), 'content');
  expect(await sluice.download('srv:old')).toMatchObject(DONE);
  expect(readFileSync(inFolder(sluice.out), 'utf8')).toBe('content');
});

test('a server that allows one connection still gets and gives a whole folder', async () => {
  const { sluice, folder } = await engineWithOwnServer(() =>
    startVsftpd({ settings: ['max_per_ip=1'] }),
  );
  const files = Object.fromEntries(
    Array.from({ length: 12 }, (_, index) => [`tree/${index}`, 'x']),
  );
  expect(await copy(sluice, join(writeTree(tempFolder(), files), 'tree'), folder)).toMatchObject(
    DONE,
  );
  expect(await sluice.download(`${folder}/tree`)).toMatchObject(DONE);
  expect(readdirSync(join(sluice.out, 'tree'))).toHaveLength(12);
});

test('listings in other styles are read, and a line that is not understood is an error', () => {
  expect(parseListLine('12-05-96  05:03PM       <DIR>          my dir', '')).toMatchObject({
    name: 'my dir',
    kind: 'folder',
  });
  expect(parseListLine('-rw-r--r--@  1 ann staff 12 Mar  4  2021 a b', '')).toMatchObject({
    name: 'a b',
    size: 12,
  });
  expect(parseListLine('total 12', '')).toBeUndefined();
  expect(parseFacts('Type=FILE;Size=3;Modify=20010909014640.5; a; b', '').entry).toMatchObject({
    name: 'a; b',
    size: 3,
    mtimeMs: 1e12,
  });
  expect(parseFacts('type=file; sizeless', '').entry.problem).toBeDefined();
  expect(() => parseListLine('ls: cannot open directory', '')).toThrow('cannot be read');
  expect(() => parseFacts('nonsense', '')).toThrow('cannot be read');
});
