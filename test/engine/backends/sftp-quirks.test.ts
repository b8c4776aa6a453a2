import { chmodSync, lstatSync, readdirSync, readlinkSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MIB, readTree, seededBytes, sha256, tempFolder, writeTree } from '../../support/files.ts';
import { startScriptedSsh, type SshQuirks } from '../../support/servers/scripted-ssh.ts';
import { copy, DONE, engineFor } from './backends.ts';

async function setUp(quirks: SshQuirks) {
  const server = await startScriptedSsh(quirks);
  return { server, ...(await engineFor(server)) };
}

const localFile = (content: string | Buffer): string =>
  join(writeTree(tempFolder(), { f: content }), 'f');

test('a link is made the right way round on a server that does not call itself OpenSSH', async () => {
  const { sluice, server } = await setUp({});
  const local = writeTree(tempFolder(), { 'tree/real': 'x' });
  symlinkSync('real', join(local, 'tree/link'));
  expect(await copy(sluice, join(local, 'tree'), 'srv:')).toMatchObject(DONE);
  expect(readdirSync(server.root, { recursive: true }).sort()).toEqual([
    'tree',
    'tree/link',
    'tree/real',
  ]);
  expect(readlinkSync(join(server.root, 'tree/link'))).toBe('real');
});

test.each(['rename', 'posix-rename', 'fsync', 'setstat,fsetstat'])(
  'a file is uploaded and replaced where the server forbids %s',
  async (forbidden) => {
    const { sluice, server } = await setUp({ forbidden });
    const content = seededBytes(MIB + 1);
    expect(await copy(sluice, localFile('first'), 'srv:')).toMatchObject(DONE);
    expect(await copy(sluice, localFile(content), 'srv:', { onConflict: 'replace' })).toMatchObject(
      DONE,
    );
    expect(readTree(server.root)).toEqual({ f: sha256(content) });
  },
);

test('a server that cannot rename keeps its old file, and the error names the cause', async () => {
  const { sluice, server } = await setUp({ forbidden: 'rename,posix-rename' });
  writeTree(server.root, { f: 'old' });
  const task = await copy(sluice, localFile('the new one'), 'srv:', { onConflict: 'replace' });
  expect(task.error?.message).toContain('must allow renaming');
  expect(readTree(server.root)).toEqual({ f: 'old' });
});

test('the invented modes of a Windows server are not copied', async () => {
  const { sluice, server } = await setUp({ software: 'OpenSSH_for_Windows_9.5' });
  writeTree(server.root, { f: 'x' });
  const plain = lstatSync(join(server.root, 'f')).mode;
  chmodSync(join(server.root, 'f'), 0o777);
  expect(lstatSync((await sluice.download('srv:f')).path ?? '').mode).toBe(plain);
});

test.each<SshQuirks>([
  { methods: ['password', 'keyboard-interactive'] },
  { methods: ['keyboard-interactive'] },
])(
  'the right password logs in, and a wrong one is sent once for a whole queue: %j',
  async (quirks) => {
    const { sluice, server } = await setUp(quirks);
    expect(await sluice.call('locations.test', { address: 'srv:' })).toMatchObject({ ok: true });
    await sluice.call('locations.save', {
      name: 'srv',
      ...server.location,
      secret: 'wrong',
      replace: true,
    });
    const { ids } = await sluice.call('downloads.add', {
      items: [1, 2, 3, 4, 5].map((n) => ({ url: `srv:${n}` })),
      dir: sluice.out,
    });
    for (const id of ids)
      expect(await sluice.ended(id as number)).toMatchObject({ error: { code: 'auth-required' } });
    expect(server.passwords.filter((password) => password === 'wrong')).toHaveLength(1);
  },
);
