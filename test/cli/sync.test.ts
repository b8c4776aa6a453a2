import { chmodSync, existsSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { outcomes, Sandbox, SLUICE_FROM_SOURCE } from '../support/cli.ts';
import { KIB, MIB, readTree, seededBytes, writeTree } from '../support/files.ts';
import { smallDisk } from '../support/small-disk.ts';
import { keptVersions, visibleTree } from '../support/synced-folders.ts';

async function withFolders(files: Parameters<typeof writeTree>[1]) {
  const box = await Sandbox.create();
  return { box, a: writeTree(join(box.out, 'A'), files), b: join(box.out, 'B') };
}

test('a dry run prints the plan and writes nothing; the real one prints a line of JSON', async () => {
  const { box, a, b } = await withFolders({ 'd/a.txt': 'a', 'b.log': 'b' });
  const args = ['sync', 'A', 'B', '--mode', 'two-way', '--exclude', '*.log'];
  expect(await box.run(...args, '--dry-run')).toMatchObject({
    status: 0,
    stdout:
      'create in B    d/  (new)\ncopy to B      d/a.txt  (new)\nDry run: 1 to copy, 1 new folder. 1 B in all.\n',
  });
  expect([readdirSync(a), existsSync(b)]).toEqual([['b.log', 'd'], false]);
  const ended = await box.run(...args, '--json');
  expect(outcomes(ended)).toMatchObject([{ state: 'done', source: a, path: b, bytes: 1 }]);
  expect(visibleTree(b)).toEqual({ 'd/a.txt': 'a' });
});

test('a mass deletion needs its flag, and can be undone or restored from', async () => {
  const files = Object.fromEntries(Array.from({ length: 12 }, (_, index) => [`d/${index}`, 'x']));
  const { box, a, b } = await withFolders({ ...files, z: 'z' });
  expect(await box.run('pairs', 'save', 'backup', 'A', 'B', '--mode=mirror')).toMatchObject({
    status: 0,
  });
  await box.run('sync', 'backup');
  rmSync(join(a, 'd'), { recursive: true });
  const refused = await box.run('sync', 'backup', '--json');
  expect([refused.status, outcomes(refused)[0]?.error?.code]).toEqual([1, 'mass-delete']);
  expect(await box.run('sync', 'backup', '--allow-mass-delete')).toMatchObject({ status: 0 });
  expect(visibleTree(b)).toEqual({ z: 'z' });

  expect((await box.run('runs', 'A', 'B')).stdout).toContain('12 deleted');
  expect((await box.run('versions', 'backup', '--search', '11')).stdout).toMatch(
    /^\S+ {2}B +1 B {2}d\/11\n$/,
  );
  await box.run('versions', 'backup', '--restore', 'd/1');
  expect(visibleTree(b)).toEqual({ z: 'z', 'd/1': 'x' });
  expect(await box.run('undo', 'A', 'B')).toMatchObject({ status: 0 });
  expect(visibleTree(b)).toEqual({ ...files, z: 'z' });
});

test('a conflict is listed and settled', async () => {
  const { box, a, b } = await withFolders({ note: 'from A' });
  writeTree(b, { note: 'from B!' });
  await box.run('sync', 'A', 'B', '--mode', 'two-way');
  expect((await box.run('conflicts', 'A', 'B')).stdout).toContain('note (conflict');
  await box.run('conflicts', 'B', 'A', '--settle', 'note', '--keep', 'B');
  expect([visibleTree(a), visibleTree(b)]).toEqual([{ note: 'from A' }, { note: 'from A' }]);
});

test.for(['mirror', 'two-way'])(
  'in %s, what cannot be read is an error and never a deletion',
  async (mode) => {
    const files = { 'closed/a': 'a', 'blind/b': 'b' };
    const { box, a, b } = await withFolders(files);
    // Root reads everything, unless it gives up the right to.
    if (process.getuid?.() === 0)
      box.program = [
        'setpriv',
        '--bounding-set=-dac_override,-dac_read_search',
        ...SLUICE_FROM_SOURCE,
      ];
    await box.run('sync', 'A', 'B', '--mode', mode);
    writeTree(a, { secret: 's', fine: 'f' });
    const modes = { closed: 0o000, blind: 0o444, secret: 0o000 };
    for (const [name, bits] of Object.entries(modes)) chmodSync(join(a, name), bits);
    const { status, stderr } = await box.run('sync', 'A', 'B', '--mode', mode);
    for (const name of Object.keys(modes)) chmodSync(join(a, name), 0o755);
    expect(status).toBe(1);
    for (const path of ['closed', 'blind/b', 'secret'])
      expect(stderr).toContain(`read ${a}/${path} was denied`);
    expect(visibleTree(b)).toEqual({ ...files, fine: 'f' });

    // What was agreed on is still known.
    rmSync(join(a, 'closed/a'));
    expect(await box.run('sync', 'A', 'B', '--mode', mode)).toMatchObject({ status: 0 });
    expect(keptVersions(b)).toEqual(['closed/a: a']);
  },
);

test.for(['SIGKILL', 'SIGINT'] as const)(
  'after %s in mid-run, the same command converges',
  async (signal) => {
    const names = Array.from({ length: 200 }, (_, index) => `d${index % 7}/${index}`);
    const { box, a, b } = await withFolders(Object.fromEntries(names.map((name) => [name, 'old'])));
    const args = ['sync', 'A', 'B', '--mode', 'two-way'];
    await box.run(...args);
    writeTree(a, Object.fromEntries(names.map((name) => [name, seededBytes(16 * KIB, name)])));
    const edited = visibleTree(a);
    const running = box.start([...args, '--limit', '100K']);
    await expect.poll(() => keptVersions(b).length).toBeGreaterThan(0);
    expect((await running.stop(signal)).status).toBe(signal === 'SIGINT' ? 130 : null);
    expect(Object.values(visibleTree(b))).toContain('old');

    expect(await box.run(...args)).toMatchObject({ status: 0 });
    expect([visibleTree(a), visibleTree(b)]).toEqual([edited, edited]);
    expect(keptVersions(b)).toHaveLength(names.length);
    expect(readTree(join(b, '.sluice/partial'))).toEqual({});
  },
);

test('--watch syncs each change until it is interrupted', async () => {
  const { box, a, b } = await withFolders({ a: 'a' });
  const running = box.start(['sync', 'A', 'B', '--mode', 'two-way', '--watch', '--json']);
  await expect.poll(() => outcomes(running.output)).toHaveLength(1);
  writeTree(b, { 'new/b': 'b' });
  await expect.poll(() => outcomes(running.output)).toHaveLength(2);
  rmSync(join(a, 'a'));
  await expect.poll(() => outcomes(running.output)).toHaveLength(3);
  const ended = await running.stop('SIGINT');
  expect(ended.status).toBe(130);
  expect(outcomes(ended).map(({ notice }) => notice)).toEqual([
    '1 copied.',
    '1 copied, 1 new folder.',
    '1 deleted.',
  ]);
  expect(visibleTree(b)).toEqual({ 'new/b': 'b' });
});

test.for([
  [['A'], 2],
  [['A', 'B', '--mode', 'both'], 2],
  [['A', ''], 2],
  [['A', 'A/in', '--watch'], 1],
] as const)('sync %j ends with status %i', async ([args, status]) => {
  const { box } = await withFolders({ a: 'a' });
  expect((await box.run('sync', ...args)).status).toBe(status);
  expect(box.files()).toEqual(['A/a']);
});

test('a file that fails does not hide the warning about the size of the versions', async () => {
  const { box, a, b } = await withFolders({ note: 'first', clash: 'a file' });
  writeTree(b, { 'clash/inner': 'in a folder' });
  const sync = () => box.run('sync', 'A', 'B', '--max-versions-size', '6');
  await sync();
  writeTree(a, { note: 'the second' });
  await sync();
  writeTree(a, { note: 'third' });
  const { status, stderr } = await sync();
  expect([status, stderr]).toEqual([1, expect.stringContaining('over the limit')]);
  expect(stderr.match(/clash is a file/g)).toHaveLength(1);
});

test('a full disk names each file that did not fit, and the space that versions take', async () => {
  const { box, a } = await withFolders({ old: seededBytes(MIB), z: 'z' });
  const b = join((await smallDisk('1500k')).path, 'B');
  await box.run('sync', a, b, '--mode=mirror');
  rmSync(join(a, 'old'));
  writeTree(a, { one: seededBytes(MIB + 1, 'one'), two: seededBytes(MIB + 2, 'two') });
  const { status, stderr } = await box.run('sync', a, b, '--mode=mirror');
  expect(status).toBe(1);
  for (const text of [join(b, 'one'), join(b, 'two'), `MiB in ${join(b, '.sluice/versions')}`])
    expect(stderr).toContain(text);
});

test('--reset is suggested for a replaced folder, but not for one that left during the run', async () => {
  const { box, b } = await withFolders({ big: seededBytes(6 * MIB) });
  const running = box.run('sync', 'A', 'B', '--limit', '2M', '--retries', '0');
  const partial = join(b, '.sluice/partial');
  const isCopying = () =>
    existsSync(partial) &&
    readdirSync(partial, { recursive: true, withFileTypes: true }).some((each) => each.isFile());
  await expect.poll(isCopying).toBe(true);
  renameSync(b, `${b}.away`);
  const { status, stderr } = await running;
  expect([status, stderr]).toEqual([1, expect.not.stringContaining('--reset')]);
  expect((await box.run('sync', 'A', 'B')).stderr).toContain('--reset');
});

test('a file is not called missing when it is given as a folder', async () => {
  const { box, a } = await withFolders({ note: 'note' });
  expect((await box.run('sync', 'A/note', 'B')).stderr).toContain(
    `There is no folder at ${join(a, 'note')}.`,
  );
});

test('an undo can be previewed and reversed, and warns of an only copy before it starts', async () => {
  const { box, a, b } = await withFolders({ note: 'old' });
  await box.run('sync', 'A', 'B');
  expect(await box.run('undo', 'A', 'B', '--redo')).toMatchObject({ status: 1 });
  writeTree(a, { note: 'newer', single: 'single' });
  await box.run('sync', 'A', 'B');
  rmSync(join(a, 'single'));
  const before = readTree(b);
  const warning = 'this undo removes the only copy of 1 file';
  const dry = await box.run('undo', 'A', 'B', '--dry-run');
  expect([dry.status, dry.stderr]).toEqual([0, expect.stringContaining(warning)]);
  expect(dry.stdout).toMatch(/^delete in B +single .*^copy to B +note .*undoing run 2/ms);
  expect(readTree(b)).toEqual(before);

  const undone = await box.run('undo', 'A', 'B', '--json');
  expect([undone.status, undone.stderr]).toEqual([0, expect.stringContaining(warning)]);
  expect(outcomes(undone)[0]?.notice).toContain('is now in the versions');
  expect(visibleTree(b)).toEqual({ note: 'old' });
  expect(await box.run('undo', 'A', 'B', '--redo')).toMatchObject({ status: 0 });
  expect(visibleTree(b)).toEqual({ note: 'newer', single: 'single' });
});

test('--copy-back refills an emptied side', async () => {
  const files = { 'd/a': 'a', b: 'b' };
  const { box, a, b } = await withFolders(files);
  const sync = (...more: string[]) => box.run('sync', 'A', 'B', '--mode=mirror', ...more);
  await sync();
  for (const name of ['d', 'b']) rmSync(join(a, name), { recursive: true });
  expect(await sync()).toMatchObject({ status: 1, stderr: expect.stringContaining('--copy-back') });
  expect(await sync('--copy-back')).toMatchObject({ status: 0 });
  expect([visibleTree(a), visibleTree(b)]).toEqual([files, files]);
});

test('--max-versions-size holds for later runs, until it is set to none', async () => {
  const { box, a, b } = await withFolders({ note: 'first' });
  const syncEdit = async (note: string, ...more: string[]) => {
    writeTree(a, { note });
    return outcomes(await box.run('sync', 'A', 'B', '--json', ...more))[0]?.notice;
  };
  await box.run('sync', 'A', 'B', '--max-versions-size', '6');
  await syncEdit('the second');
  expect(await syncEdit('third')).toContain('over the limit');
  expect(await syncEdit('the fourth')).toContain('removed early');
  expect(await syncEdit('fifth', '--max-versions-size', 'none')).toBe('1 copied.');
  expect(keptVersions(b)).toEqual(['note: the fourth', 'note: the second', 'note: third']);
});
