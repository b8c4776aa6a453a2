import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { outcomes, Sandbox } from '../support/cli.ts';

const NAMING_SERVER = `add_header Content-Disposition 'attachment; filename=sent.bin';`;

test('downloads links that are given without a command', async () => {
  const box = await Sandbox.create();
  box.write('list', box.serve('d.bin'));
  for (const args of [
    [box.serve('a.bin'), box.serve('b.bin').replace('http://', '')],
    ['--output', 'c.bin', box.serve('c.bin')],
    ['-i', '../list'],
  ])
    expect(await box.run(...args)).toMatchObject({ status: 0 });
  box.expectOnly('a.bin', 'b.bin', 'c.bin', 'd.bin');
});

test("-O names files after their links and replaces old ones, as curl's does", async () => {
  const box = await Sandbox.create(NAMING_SERVER);
  box.write('out/a b.bin', 'old');
  const result = await box.run('-LO', box.serve('a b.bin'), '-O', `${box.serve('c.bin')}?x=1`);
  expect(result).toMatchObject({ status: 0 });
  box.expectOnly('a b.bin', 'c.bin');
});

test('-O keeps an existing file when the server chooses the name', async () => {
  const box = await Sandbox.create(`${NAMING_SERVER} location = / { return 200 new; }`);
  const mine = box.write('out/sent.bin', 'mine');
  expect(await box.run('-O', `${box.nginx.url}/`)).toMatchObject({ status: 0 });
  expect(box.files()).toEqual(['sent (1).bin', 'sent.bin']);
  expect(readFileSync(mine, 'utf8')).toBe('mine');
});

test("-O takes a file name or standard output, as wget's does", async () => {
  const box = await Sandbox.create();
  box.write('served/a.txt', 'text');
  box.write('out/b.txt', 'old');
  const link = `${box.nginx.url}/a.txt`;
  expect(await box.run('-O', 'b.txt', link)).toMatchObject({ status: 0 });
  expect(box.isRight('b.txt', 'a.txt')).toBe(true);
  for (const args of [['-qO-'], ['-O', '-']])
    expect(await box.run(link, ...args)).toMatchObject({ status: 0, stdout: 'text' });
  expect(box.files()).toEqual(['b.txt']);
});

test('-c resumes a download, and does not repeat a completed one', async () => {
  const box = await Sandbox.create();
  const link = box.serveSlowly('a.bin');
  const first = box.start([link, '-x1']);
  await expect.poll(async () => (await box.tasks())[0]?.bytes).toBeGreaterThan(0);
  await first.stop('SIGINT');
  box.speedUp();
  expect(await box.run('-c', link, '-x1')).toMatchObject({ status: 0 });
  await expect.poll(() => box.nginx.requests().at(-1)?.range).toMatch(/^bytes=[1-9]/);

  const again = await box.run('-c', link, '--json');
  expect(again).toMatchObject({ status: 0, stderr: '' });
  expect(outcomes(again)).toMatchObject([{ id: 1, state: 'done' }]);
  box.expectOnly('a.bin');
  expect(await box.run('-c', link, '-d', 'other')).toMatchObject({ status: 0 });
  expect(box.isRight('other/a.bin', 'a.bin')).toBe(true);
});

test('-c never reports a file as complete that it cannot verify', async () => {
  const box = await Sandbox.create();
  const [foreign, truncated] = [box.serve('a.bin'), box.serve('b.bin')];
  await box.run(truncated);
  truncateSync(join(box.out, 'b.bin'), 100);
  const partial = box.write('out/a.bin', 'from wget');
  const result = await box.run('-c', foreign, truncated, box.serve('c.bin'));
  expect(result.status).toBe(1);
  expect(result.stderr.match(/Use --on-conflict replace/g)).toHaveLength(2);
  expect(readFileSync(partial, 'utf8')).toBe('from wget');
  await box.run('-c', foreign, truncated, '--on-conflict', 'replace');
  box.expectOnly('a.bin', 'b.bin', 'c.bin');
});
