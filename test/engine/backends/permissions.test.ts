import { chmodSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openLocation } from '../../../main/engine/backends/open.ts';
import { MIB, seededBytes, tempFolder, writeTree } from '../../support/files.ts';
import {
  startApacheDav,
  startProftpd,
  startPureFtpd,
} from '../../support/servers/debian-servers.ts';
import { startPyftpdlib } from '../../support/servers/ftp-servers.ts';
import { startOpenSsh } from '../../support/servers/sftp-servers.ts';
import type { TestServer } from '../../support/servers/test-server.ts';
import { byTier } from '../../support/tier.ts';
import { addCopy, DONE, engineFor, useServer } from './backends.ts';
import { bareServices } from './bare-services.ts';

type Servers = Record<string, () => Promise<TestServer>>;

const { signal } = new AbortController();
const modeOf = (...path: string[]): number => statSync(join(...path)).mode & 0o777;

/** These run unprivileged, so modes bind them. */
const UNPRIVILEGED: Servers = {
  OpenSSH: () => startOpenSsh(),
  ...byTier<Servers>({
    usual: {},
    extended: {
      'ProFTPD SFTP': () => startProftpd({ sftp: true }),
      'ProFTPD FTP': () => startProftpd(),
      'Pure-FTPd': () => startPureFtpd(),
    },
  }),
};

describe.each(Object.entries({ ...UNPRIVILEGED, pyftpdlib: startPyftpdlib }))('%s', (_, start) => {
  const server = useServer(start);

  test('a private file and its folder are private while they are written', async () => {
    const { sluice, folder, name } = await engineFor(server());
    const local = join(writeTree(tempFolder(), { 'tree/secret': seededBytes(8 * MIB) }), 'tree');
    chmodSync(join(local, 'secret'), 0o600);
    chmodSync(local, 0o700);
    await sluice.set({ speedLimit: MIB });
    const id = await addCopy(sluice, local, folder);
    await sluice.until(id, ({ bytes }) => bytes > 0);
    const tree = join(server().root ?? '', name, 'tree');
    const [partial = ''] = readdirSync(tree);
    expect([partial === 'secret', modeOf(tree), modeOf(tree, partial)]).toEqual([
      false,
      0o700,
      0o600,
    ]);
    await sluice.set({ speedLimit: 0 });
    expect(await sluice.ended(id)).toMatchObject(DONE);
    expect([modeOf(tree), modeOf(tree, 'secret')]).toEqual([0o700, 0o600]);
  });

  test("a source without modes gets the server's defaults, or the mode of the file it replaces", async () => {
    const { sluice, folder, name } = await engineFor(server());
    await sluice.engine.close();
    const location = await openLocation(folder, bareServices(sluice.home));
    const onDisk = join(server().root ?? '', name);
    const put = async (replace: boolean) => {
      const file = await location.stage(
        { path: 'f', via: 'f.part', size: 1, mtimeMs: 1e12 },
        signal,
      );
      await file.write(Buffer.from('x'));
      const whileWritten = modeOf(onDisk, 'f.part');
      await file.seal();
      await file.publish(replace).finally(() => file.close());
      return [whileWritten, modeOf(onDisk, 'f')];
    };
    await location.makeFolder('', signal);
    await location.stampFolder('', { mtimeMs: 1e12 }, signal);
    expect([modeOf(onDisk), ...(await put(false))]).toEqual([0o755, 0o644, 0o644]);
    chmodSync(join(onDisk, 'f'), 0o600);
    expect(await put(true)).toEqual([0o600, 0o600]);
  });
});

describe.each(
  Object.entries({
    ...UNPRIVILEGED,
    ...byTier<Servers>({ usual: {}, extended: { Apache: startApacheDav } }),
  }),
)('%s', (_, start) => {
  const server = useServer(start);

  test.each(['000', '444', '111'])(
    'a folder of mode %s is an error, not an empty copy',
    async (mode) => {
      const { sluice, folder, name } = await engineFor(server());
      const closed = join(
        writeTree(server().root ?? '', { [`${name}/closed/f`]: 'x' }),
        name,
        'closed',
      );
      chmodSync(closed, mode);
      const tasks = [await sluice.download(`${folder}/closed`), await sluice.download(folder)];
      chmodSync(closed, 0o755);
      expect(tasks.map(({ state }) => state)).toEqual(['failed', 'failed']);
    },
  );
});
