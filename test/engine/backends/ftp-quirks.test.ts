import { readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  MIB,
  readTree,
  seededBytes,
  sha256,
  sha256Of,
  tempFolder,
  writeTree,
} from '../../support/files.ts';
import { startFtpRelay, type FtpQuirks } from '../../support/servers/ftp-relay.ts';
import { startPyftpdlib } from '../../support/servers/ftp-servers.ts';
import { addressWithPassword } from '../../support/servers/test-server.ts';
import { visibleTree } from '../../support/synced-folders.ts';
import { addCopy, copy, DONE, engineFor, syncer, useServer } from './backends.ts';

const real = useServer(startPyftpdlib);

async function setUp(quirks: FtpQuirks, files: Parameters<typeof writeTree>[1] = {}) {
  const server = await startFtpRelay(real(), quirks);
  const engine = await engineFor(server);
  const root = writeTree(real().root ?? '', { [`${engine.name}/`]: '' });
  return { ...engine, server, onDisk: writeTree(join(root, engine.name), files) };
}

const refusing = (commands: RegExp, reply = '502 Not implemented'): FtpQuirks => ({
  command: (line) => (commands.test(line) ? reply : undefined),
});
const localFile = (name: string, content: string | Buffer): string =>
  join(writeTree(tempFolder(), { [name]: content }), name);

test('a listing that the server has truncated deletes nothing, and names the cause', async () => {
  const quirks: FtpQuirks = {};
  const { sluice, folder } = await setUp(quirks, { a: 'a', b: 'b' });
  const sync = syncer(sluice, 'mirror', folder, sluice.out);
  expect(await sync()).toMatchObject(DONE);
  quirks.reply = (line, command) =>
    command === 'MLSD' && line.startsWith('226')
      ? '226-Options: -a -l\r\n226 Output truncated to 1 matches'
      : line;
  expect((await sync()).error?.message).toContain('truncated');
  expect(visibleTree(sluice.out)).toEqual({ a: 'a', b: 'b' });
});

test.each([
  ['n ', 'n_'],
  ['n ', 'n'],
  ['n.', 'n'],
  ['a\tb', 'a_b'],
])('a server that stores %j as %j does not lose the file of that name', async (name, stored) => {
  const rewrite = (line: string) =>
    name === 'a\tb' ? line.replace('\t', '_') : line.replace(/[ .]$/, stored.slice(1));
  const quirks: FtpQuirks = {
    command: (line) => (line.startsWith('RNTO') ? rewrite(line) : undefined),
  };
  const { sluice, folder, onDisk } = await setUp(quirks, { [stored]: 'precious' });
  expect(await copy(sluice, localFile(name, 'other'), folder)).toMatchObject({
    error: { code: 'invalid-name' },
  });
  expect(readTree(onDisk)).toEqual({ [stored]: 'precious' });
});

test.each<[string, FtpQuirks]>([
  [
    'forbids',
    {
      command: (line, previous) =>
        line.startsWith('STOR') && /^REST [1-9]/.test(previous)
          ? '451 Append/Restart not permitted'
          : undefined,
    },
  ],
  ['does not know', refusing(/^REST/)],
  ['ignores', refusing(/^REST/, '350 Restarting')],
])('a paused upload starts again where the server %s REST', async (_, quirks) => {
  const { sluice, folder, onDisk } = await setUp(quirks);
  const content = seededBytes(6 * MIB);
  await sluice.set({ speedLimit: 4 * MIB });
  const id = await addCopy(sluice, localFile('big', content), folder);
  await sluice.pauseAfter(id, MIB);
  await sluice.set({ speedLimit: 0 });
  await sluice.control('resume', id);
  expect(await sluice.ended(id)).toMatchObject(DONE);
  expect(sha256Of(join(onDisk, 'big'))).toBe(sha256(content));
});

test('a server that cannot rename keeps its old file, and the error names the cause', async () => {
  const { sluice, folder, onDisk } = await setUp(refusing(/^RNTO/, '550 Permission denied'), {
    f: 'old',
  });
  const task = await copy(sluice, localFile('f', 'the new one'), folder, { onConflict: 'replace' });
  expect(task.error?.message).toContain('must allow renaming');
  expect(readTree(onDisk)).toEqual({ f: 'old' });
});

test('a server that overwrites nothing still gets a private file, and a replacement', async () => {
  const exists = (line: string) =>
    statSync(join(real().root ?? '', line.slice(5)), { throwIfNoEntry: false });
  const quirks: FtpQuirks = {
    command: (line) =>
      /^(STOR|RNTO)/.test(line) && exists(line) ? '550 Overwrite permission denied' : undefined,
  };
  const { sluice, folder, onDisk } = await setUp(quirks, { f: 'old' });
  const source = join(tempFolder(), 'f');
  writeFileSync(source, 'secret', { mode: 0o600 });
  expect(await copy(sluice, source, folder, { onConflict: 'replace' })).toMatchObject(DONE);
  expect(readTree(onDisk)).toEqual({ f: 'secret' });
  expect(statSync(join(onDisk, 'f')).mode & 0o777).toBe(0o600);
});

const OLD_SERVERS: [string, FtpQuirks][] = [
  ['has no FEAT, SIZE or MDTM', refusing(/^(FEAT|SIZE|MDTM|MLS)/)],
  [
    'has no EPSV, and names a wrong host in PASV',
    { ...refusing(/^EPSV/), reply: (line) => line.replace(/^(227 .*\()127,0,0,1/, '$10,0,0,0') },
  ],
  ['has no PWD', refusing(/^PWD/)],
  [
    'asks to wait before it greets',
    { reply: (line) => line.replace(/^220/, '120 Ready in a minute\r\n220') },
  ],
  [
    'has MLSD without MLST or MDTM',
    { ...refusing(/^(MLST|MDTM)/), reply: (line) => line.replace(/^ MLST.*/, ' MLSD') },
  ],
  [
    'answers 450 for a missing file',
    {
      ...refusing(/^FEAT/),
      reply: (line, command) => (command.startsWith('SIZE') ? line.replace(/^550/, '450') : line),
    },
  ],
];

test.each(OLD_SERVERS)('files go up and down where the server %s', async (_, quirks) => {
  const { sluice, folder, onDisk } = await setUp(quirks, { 'sub/there': 'there', 'sub/empty': '' });
  expect(await copy(sluice, localFile('new', 'new'), `${folder}/sub`)).toMatchObject(DONE);
  expect(await sluice.download(`${folder}/sub`)).toMatchObject(DONE);
  expect(readTree(sluice.out)).toEqual({ 'sub/there': 'there', 'sub/empty': '', 'sub/new': 'new' });
  expect(readTree(onDisk)).toEqual(readTree(sluice.out));
});

test.each<[string, FtpQuirks]>([
  ['tells its size in no way', refusing(/^(FEAT|SIZE|LIST|MLS)/)],
  ['takes one name at a time', refusing(/^(FEAT|(CWD|SIZE|MDTM|RETR) .+\/)/, '550 No such file')],
])('a link is downloaded from a server that %s', async (_, quirks) => {
  const { sluice, folder } = await setUp(quirks, { 'pub/f': 'content' });
  expect(await sluice.download(`${folder}/pub/f`)).toMatchObject(DONE);
  expect(await sluice.download(`${folder}/pub/none`)).toMatchObject({
    error: { code: 'not-found' },
  });
  expect(readTree(sluice.out)).toEqual({ f: 'content' });
});

test('a link may have a type code and Latin-1 escapes, as RFC 1738 allows', async () => {
  const quirks: FtpQuirks = { command: (line) => line.replace('caf\xe9', 'cafe') };
  const { sluice, server, name } = await setUp(quirks, { cafe: 'content' });
  expect(await sluice.download(addressWithPassword(server, `${name}/caf%E9;type=I`))).toMatchObject(
    DONE,
  );
  expect(readdirSync(sluice.out)).toEqual(['café']);
  expect(readFileSync(join(sluice.out, 'café'), 'utf8')).toBe('content');
});

test('a folder that cannot be entered is not taken for an empty file', async () => {
  const quirks: FtpQuirks = {
    command: (line) =>
      line === 'FEAT'
        ? '502 No'
        : /^SIZE .*closed$/.test(line)
          ? '213 0'
          : /^CWD .*closed$/.test(line)
            ? '550 Permission denied'
            : undefined,
  };
  const { sluice, folder } = await setUp(quirks, { 'closed/f': 'x' });
  expect(await sluice.download(`${folder}/closed`)).toMatchObject({
    error: { code: 'permission-denied' },
  });
});

test('a wrong password is sent once for a whole queue, and again for a test', async () => {
  const { sluice, server, folder } = await setUp(refusing(/^PASS/, '530 Login incorrect'));
  const { ids } = await sluice.call('downloads.add', {
    items: [1, 2, 3, 4, 5, 6].map((n) => ({ url: `${folder}/${n}` })),
    dir: sluice.out,
  });
  for (const id of ids)
    expect(await sluice.ended(id as number)).toMatchObject({ error: { code: 'auth-required' } });
  const tries = () => server.commands.filter((line) => line.startsWith('PASS')).length;
  expect(tries()).toBe(1);
  await sluice.call('locations.test', { address: folder });
  expect(tries()).toBe(2);
});

test('a password that the server repeats in its refusal is not shown', async () => {
  const { sluice, server } = await setUp({
    command: (line) => (line.startsWith('PASS') ? `500 '${line}': not understood` : undefined),
  });
  const { error } = await sluice.download(`ftp://ann:top(secret@127.0.0.1:${server.port}/f`);
  expect(error?.message).toContain("'PASS ***'");
});

test.each([
  ['continues if it is unchanged', 6 * MIB, 2],
  ['starts again if it was replaced', 0, 0],
  ['starts again if only its start is the same', 64 << 10, 1],
])('a paused download with the same size and time %s', async (_, sameBytes, offsets) => {
  const content = seededBytes(6 * MIB);
  const { sluice, server, folder, onDisk } = await setUp({});
  const store = (bytes: Buffer) => utimesSync(join(writeTree(onDisk, { f: bytes }), 'f'), 1e9, 1e9);
  store(content);
  await sluice.set({ speedLimit: 2 * MIB });
  const id = await sluice.addOne(`${folder}/f`);
  await sluice.pauseAfter(id, MIB);
  const later = seededBytes(6 * MIB, 'later');
  content.copy(later, 0, 0, sameBytes);
  store(later);
  await sluice.set({ speedLimit: 0 });
  await sluice.control('resume', id);
  expect(sha256Of((await sluice.ended(id)).path)).toBe(sha256(later));
  // One offset is that of the latest sample, and one that of the rest of the file.
  expect(new Set(server.commands.filter((line) => /^REST [1-9]/.test(line))).size).toBe(offsets);
});

test('an unusual name is uploaded even if the listing that checks it is spoiled once', async () => {
  const quirks: FtpQuirks = {};
  const { sluice, server, folder, onDisk } = await setUp(quirks);
  quirks.reply = (line, command) => {
    const isChecking = server.commands.some((sent) => /^RNTO .*sluice-\w+:x$/.test(sent));
    if (!isChecking || command !== 'MLSD' || !line.startsWith('226')) return line;
    delete quirks.reply;
    return '226 Output truncated to 1 matches';
  };
  expect(await copy(sluice, localFile('a:b', 'text'), folder)).toMatchObject(DONE);
  expect([quirks.reply, readTree(onDisk)]).toEqual([undefined, { 'a:b': 'text' }]);
});
