import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { outcomes, Sandbox } from '../support/cli.ts';

test('downloads into the current folder and prints a JSON line for each task', async () => {
  const box = await Sandbox.create();
  const link = box.serve('a.bin', 5_000_000);
  const result = await box.run('get', link, box.serve('empty.bin', 0), '--json');
  expect(result).toMatchObject({ status: 0, stderr: '' });
  expect(outcomes(result)).toHaveLength(2);
  expect(outcomes(result).find(({ source }) => source === link)).toMatchObject({
    id: 1,
    state: 'done',
    path: join(box.out, 'a.bin'),
    bytes: 5_000_000,
  });
  box.expectOnly('a.bin', 'empty.bin');
});

test('takes a folder, a name, headers and a checksum', async () => {
  const box = await Sandbox.create('if ($http_x_key != "a: b") { return 403; }');
  const link = box.serve('a.bin');
  const hex = createHash('sha256')
    .update(readFileSync(join(box.root, 'served/a.bin')))
    .digest('hex');
  const get = (name: string, checksum: string) =>
    box.run('get', link, '-d', 'new', '-o', name, '-H', 'X-Key: a: b', '--checksum', checksum);

  expect(await get('b.bin', `sha256=${hex}`)).toMatchObject({ status: 0 });
  expect(box.isRight('new/b.bin', 'a.bin')).toBe(true);
  expect(await get('c.bin', `sha256=${'0'.repeat(64)}`)).toMatchObject({ status: 1 });
  expect(box.files()).not.toContain('new/c.bin');
});

test('reports a bad line of a list by number while the rest run', async () => {
  const box = await Sandbox.create();
  const get = box.start(['get', '-i', '-', '--json', box.serve('a.bin')]);
  get.child.stdin.end(`\ufeff# links\r\n\r\nnot a link\r\n  ${box.serve('b.bin')}  \r\n`);
  const result = await get.ended;
  expect(result.status).toBe(1);
  expect(result.stderr).toContain('line 3: not a link');
  expect(outcomes(result).filter(({ state }) => state !== 'done')).toMatchObject([
    { id: null, source: 'not a link', state: 'failed', line: 3, error: { code: 'invalid-input' } },
  ]);
  box.expectOnly('a.bin', 'b.bin');
});

test('tries only the failed links when the command is repeated', async () => {
  const box = await Sandbox.create();
  const args = ['get', box.serve('a.bin'), `${box.nginx.url}/late.bin`, '--json'];
  const first = await box.run(...args);
  expect(first.status).toBe(1);
  expect(outcomes(first).find(({ error }) => error)?.error?.code).toBe('not-found');

  box.serve('late.bin');
  const second = await box.run(...args);
  expect(second.status).toBe(0);
  expect(outcomes(second).map(({ state }) => state)).toEqual(['done', 'done']);
  box.expectOnly('a.bin', 'late.bin');
});

test('cancels the rest at the first failure with --fail-fast', async () => {
  const box = await Sandbox.create();
  const links = [box.serveSlowly('slow.bin'), `${box.nginx.url}/missing.bin`];
  const result = await box.run('get', ...links, '--fail-fast', '--json');
  expect(result.status).toBe(1);
  const states = outcomes(result).map(({ state }) => state);
  expect(states.sort()).toEqual(['cancelled', 'failed']);
  box.expectOnly();
});

test('makes as many further tries as --retries says', async () => {
  const box = await Sandbox.create('location /broken { return 500; }');
  const link = `${box.nginx.url}/broken`;
  const result = await box.run('get', link, '--retries', '2', '--retry-wait', '0.01');
  expect(result.status).toBe(1);
  await expect.poll(() => box.nginx.requests()).toHaveLength(3);
});

test('replaces an existing file only when told to', async () => {
  const box = await Sandbox.create();
  const link = box.serve('a.bin');
  const existing = box.write('out/a.bin', 'mine');
  expect(await box.run('get', link, '--on-conflict', 'skip')).toMatchObject({ status: 0 });
  expect(box.files()).toEqual(['a.bin']);
  expect(await box.run('get', link)).toMatchObject({ status: 0 });
  expect(box.isRight('a (1).bin', 'a.bin')).toBe(true);
  expect(readFileSync(existing, 'utf8')).toBe('mine');
  expect(await box.run('get', link, '--on-conflict', 'replace')).toMatchObject({ status: 0 });
  expect(box.isRight('a.bin')).toBe(true);
});

test('copies files and folders into a folder', async () => {
  const box = await Sandbox.create();
  for (const name of ['tree/deep/a.bin', 'b.bin']) box.serve(name);
  const result = await box.run('copy', '../served/tree', '../served/b.bin', '.', '-j1', '--json');
  expect(result.status).toBe(0);
  expect(outcomes(result).map(({ state }) => state)).toEqual(['done', 'done']);
  box.expectOnly('tree/deep/a.bin', 'b.bin');
  expect(await box.run('copy', 'tree', 'tree/deep')).toMatchObject({ status: 1 });
});
