import { join } from 'node:path';
import { expect, test } from 'vitest';
import { copy, DONE, engineWithOwnServer } from '../engine/backends/backends.ts';
import { readTree, tempFolder, writeTree } from '../support/files.ts';
import { startVsftpd } from '../support/servers/ftp-servers.ts';

test('empty files arrive over FTPS, though Windows finishes its writes late', async () => {
  const start = () => startVsftpd({ tls: 'explicit' });
  const { server, sluice, folder, name } = await engineWithOwnServer(start);
  const files = Object.fromEntries(Array.from({ length: 20 }, (_, index) => [`t/${index}`, '']));
  const source = join(writeTree(tempFolder(), files), 't');
  expect(await copy(sluice, source, folder)).toMatchObject(DONE);
  expect(readTree(join(server.root, name))).toEqual(files);
});
