import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { MIB, readTree, seededBytes, tempFolder, writeTree } from '../../support/files.ts';
import { startMicrosocks, startTinyproxy } from '../../support/proxies.ts';
import { startVsftpd } from '../../support/servers/ftp-servers.ts';
import { startOpenSsh } from '../../support/servers/sftp-servers.ts';
import { copy, DONE, engineFor, useServer } from './backends.ts';

describe.each([
  { name: 'SFTP', start: () => startOpenSsh(), hasDataConnections: false },
  { name: 'FTP', start: () => startVsftpd(), hasDataConnections: true },
  { name: 'FTP with TLS', start: () => startVsftpd({ tls: 'implicit' }), hasDataConnections: true },
])('$name', ({ start, hasDataConnections }) => {
  const server = useServer(start);

  test.each([startTinyproxy, startMicrosocks])(
    'goes through the proxy, and fails without it',
    async (startProxy) => {
      const proxy = await startProxy();
      onTestFinished(() => proxy.stop());
      const { sluice, folder } = await engineFor(server());
      await sluice.set({ proxy: proxy.url });
      const local = writeTree(tempFolder(), { 'tree/file': seededBytes(MIB), 'tree/empty': '' });
      expect(await copy(sluice, join(local, 'tree'), folder)).toMatchObject(DONE);
      expect(await sluice.download(`${folder}/tree`)).toMatchObject(DONE);
      expect(readTree(sluice.out)).toEqual(readTree(local));
      expect(proxy.uses(server().port)).toBeGreaterThan(0);
      expect(proxy.uses() > proxy.uses(server().port)).toBe(hasDataConnections);

      await proxy.stop();
      await sluice.restart();
      expect(await sluice.call('locations.test', { address: folder })).toMatchObject({
        error: { code: 'proxy' },
      });
    },
  );
});
