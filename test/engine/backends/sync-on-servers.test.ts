import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { tempFolder, writeTree } from '../../support/files.ts';
import { startCuttingRelay } from '../../support/servers/cutting-relay.ts';
import { startNginxDav, startRcloneDav } from '../../support/servers/dav-servers.ts';
import { startPyftpdlib, startVsftpd } from '../../support/servers/ftp-servers.ts';
import { startSwift } from '../../support/servers/s3-server.ts';
import { startOpenSsh } from '../../support/servers/sftp-servers.ts';
import { keptVersions, visibleTree } from '../../support/synced-folders.ts';
import { BACK_ENDS, DONE, engineFor, namesAt, syncer, useServer } from './backends.ts';
import { byTier } from '../../support/tier.ts';

const SETTLED = { ...DONE, notice: expect.stringContaining('Already in sync.') as string };
const FILES = {
  'a %+#.txt': 'first',
  empty: '',
  'gone/old.txt': 'old',
  'папка/b.txt': 'b',
  c: 'c',
  d: 'd',
};

describe.each(BACK_ENDS)('$name', ({ start }) => {
  const server = useServer(start);

  test('a mirror goes up and down, keeps versions on both sides, and then copies nothing', async () => {
    const { sluice, folder } = await engineFor(server());
    const [source, replica] = [writeTree(tempFolder(), FILES), tempFolder()];
    const remote = `${folder}/not/there/yet`;
    const [up, down] = [
      syncer(sluice, 'mirror', source, remote),
      syncer(sluice, 'mirror', remote, replica),
    ];
    const expectMirrored = async (): Promise<void> => {
      for (const sync of [up, down]) {
        expect(await sync()).toMatchObject(DONE);
        expect(await sync()).toMatchObject(SETTLED);
      }
      expect(visibleTree(replica)).toEqual(visibleTree(source));
    };
    await expectMirrored();
    writeTree(source, { 'a %+#.txt': 'the second', 'new/file': 'new' });
    rmSync(join(source, 'gone/old.txt'));
    await expectMirrored();
    expect(keptVersions(replica)).toEqual(['a %+#.txt: first', 'gone/old.txt: old']);

    const folders = { left: source, right: remote };
    const { versions } = await sluice.call('sync.versions', {
      ...folders,
      search: '',
      offset: 0,
      limit: 10,
    });
    expect(versions.map(({ path }) => path).sort()).toEqual(['a %+#.txt', 'gone/old.txt']);
    const { side, batch, path } =
      versions.find((version) => version.path === 'a %+#.txt') ?? expect.unreachable();
    await sluice.call('sync.restore', { ...folders, side, batch, path });
    expect(readFileSync((await sluice.download(`${remote}/${path}`)).path ?? '', 'utf8')).toBe(
      'first',
    );
  });

  test('two computers keep in step through the server', async () => {
    const { sluice, folder } = await engineFor(server());
    const [one, two] = [writeTree(tempFolder(), { ...FILES, '.dot': 'dot' }), tempFolder()];
    const [syncOne, syncTwo] = [
      syncer(sluice, 'two-way', one, folder),
      syncer(sluice, 'two-way', two, folder),
    ];
    for (const sync of [syncOne, syncTwo]) expect(await sync()).toMatchObject(DONE);
    writeTree(one, { c: 'edited on one' });
    writeTree(two, { d: 'edited on two' });
    rmSync(join(two, 'gone'), { recursive: true });
    for (const sync of [syncOne, syncTwo, syncOne]) expect(await sync()).toMatchObject(DONE);
    const { 'gone/old.txt': _, ...kept } = { ...FILES, c: 'edited on one', d: 'edited on two' };
    expect(visibleTree(one)).toEqual({ ...kept, '.dot': 'dot' });
    expect(visibleTree(two)).toMatchObject(kept);
    for (const sync of [syncOne, syncTwo]) expect(await sync()).toMatchObject(SETTLED);
  });

  test('files that the server already has are not sent again by a first sync', async () => {
    const { sluice, folder } = await engineFor(server());
    expect(await syncer(sluice, 'update', writeTree(tempFolder(), FILES), folder)()).toMatchObject(
      DONE,
    );
    const replica = tempFolder();
    expect(await syncer(sluice, 'update', folder, replica)()).toMatchObject(DONE);
    const { sluice: otherComputer } = await engineFor(server());
    expect(await syncer(otherComputer, 'update', replica, folder)()).toMatchObject(SETTLED);
  });
});

/** Those whose connections a relay can follow. */
const RELAYED = {
  startOpenSsh,
  startNginxDav,
  startVsftpd,
  startSwift,
  ...byTier<object>({ usual: {}, extended: { startRcloneDav, startPyftpdlib } }),
};

describe.each(Object.entries(RELAYED))('%s', (_, start) => {
  const server = useServer(() => start());

  test('a listing that breaks off deletes nothing, and connections stay few', async () => {
    const relay = await startCuttingRelay(server());
    const { sluice, folder } = await engineFor(relay.server);
    const files = Object.fromEntries(
      Array.from({ length: 80 }, (_, index) => [`many/${'n'.repeat(200)}${index}`, 'x']),
    );
    const local = writeTree(tempFolder(), files);
    const sync = syncer(sluice, 'two-way', local, folder);
    expect(await sync()).toMatchObject(DONE);
    expect(relay.peakConnections).toBeLessThanOrEqual(24);

    relay.cutAfter(15_000);
    expect(await sync({ allowMassDelete: true })).toMatchObject({
      state: 'failed',
      error: { retryable: true },
    });
    expect(visibleTree(local)).toEqual(files);
    relay.cutAfter(Infinity);
    expect(await sync()).toMatchObject(SETTLED);
    expect(await namesAt(sluice, `${folder}/many`)).toHaveLength(80);
  });
});
