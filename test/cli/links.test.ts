import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { outcomes, Sandbox } from '../support/cli.ts';
import { sha256, sha256Of } from '../support/files.ts';
import { startScripted } from '../support/scripted-server.ts';

test("downloads a UTF-16 list in aria2's format, a pattern and a Metalink in one command", async () => {
  const box = await Sandbox.create('location /key/ { if ($http_x_key != open) { return 403; } }');
  for (const name of ['img08.jpg', 'img09.jpg', 'key/a.bin', 'm.bin']) box.serve(name);
  const { url } = box.nginx;
  const text = `\ufeffMy files\r\n${url}/gone\t${url}/key/a.bin\r\n  out=é.bin\r\n  dir=sub\r\n  header=X-Key: open\r\noops\r\n`;
  const list = box.write('list.txt', Buffer.from(text, 'utf16le'));
  const metalink = box.write(
    'm.meta4',
    `<metalink><file name="m.bin"><url>${url}/m.bin</url></file></metalink>`,
  );
  const result = await box.run('get', '-i', list, `${url}/img[08-09].jpg`, metalink, '--json');
  expect(result.status).toBe(1);
  expect(outcomes(result).filter(({ error }) => error)).toMatchObject([
    { source: 'oops', line: 6 },
  ]);
  expect(box.files()).toEqual(['img08.jpg', 'img09.jpg', 'm.bin', 'sub/é.bin']);
  expect(box.isRight('sub/é.bin', 'key/a.bin')).toBe(true);
});

test('verifies against SHA256SUMS from a link or a file, and keeps only what matches', async () => {
  const box = await Sandbox.create();
  const links = ['good.bin', 'bad.bin', 'unlisted.bin'].map((name) => box.serve(name));
  const good = sha256Of(join(box.root, 'served/good.bin'));
  const path = box.write('served/SHA256SUMS', `${good} *good.bin\n${sha256('other')} *bad.bin\n`);
  for (const sums of [`${box.nginx.url}/SHA256SUMS`, path]) {
    const result = await box.run('get', ...links, '--checksums', sums, '--json');
    const codes = outcomes(result).map(({ error }) => error?.code ?? 'done');
    expect(codes.sort()).toEqual(['checksum-mismatch', 'done', 'not-found']);
    box.expectOnly('good.bin');
  }
});

test('shows what it would download with --dry-run, and takes a pattern literally on request', async () => {
  const box = await Sandbox.create();
  const pattern = box.nginx.url.replace('//', '//me:secret@') + '/[1-2]';
  const named = await box.run('get', '--dry-run', pattern, '-o', 'part#1');
  expect(named.stdout).toBe(`${box.nginx.url}/1\n  out=part1\n${box.nginx.url}/2\n  out=part2\n`);
  const literal = await box.run('get', '--dry-run', '--no-patterns', '--json', pattern);
  expect(outcomes(literal)).toEqual([{ source: `${box.nginx.url}/[1-2]` }]);
  expect(box.nginx.requests()).toEqual([]);
});

test('warns of a link that is already downloaded, and leaves it out on request', async () => {
  const box = await Sandbox.create();
  const [a, b] = [box.serve('a.bin'), box.serve('b.bin')];
  expect((await box.run('get', a)).stderr).toBe('');
  const again = await box.run('get', a, '--on-conflict', 'replace');
  expect(again.stderr).toContain(
    `${a} was downloaded before, to ${join(box.out, 'a.bin')}. Downloading it again, and replacing`,
  );
  expect(outcomes(await box.run('get', a, b, '--skip-known', '--json'))).toMatchObject([
    { source: b },
  ]);
  box.expectOnly('a.bin', 'b.bin');
  expect((await box.run('get', a, '--on-conflict', 'skip')).stderr).toContain('only if no file');
  expect((await box.run('get', a)).stderr).toContain('Downloading another copy.');
  expect(box.files()).toEqual(['a (1).bin', 'a.bin', 'b.bin']);
});

test('resumes its own unfinished link without a warning, also with --skip-known', async () => {
  const box = await Sandbox.create();
  const args = ['get', box.serveSlowly('a.bin'), '--skip-known'];
  const first = box.start(args);
  await box.untilStarted('a.bin');
  await first.stop('SIGINT');
  box.speedUp();
  expect(await box.run(...args)).toMatchObject({ status: 0, stderr: '' });
  box.expectOnly('a.bin');
});

test('stops at the first Ctrl-C while it waits for a list', async () => {
  const [box, server] = await Promise.all([Sandbox.create(), startScripted(() => undefined)]);
  const get = box.start(['get', '-i', server.url]);
  await expect.poll(() => server.open.size).toBe(1);
  expect(await get.stop('SIGINT')).toMatchObject({ status: 130, stderr: '' });
});

test('lists the links of a folder index, and downloads those that are picked', async () => {
  const box = await Sandbox.create('autoindex on;');
  for (const name of ['a.pdf', 'b.zip', 'draft.pdf', 'sub/c.PDF']) box.serve(name);
  const args = ['grab', box.nginx.url, '--depth', '1', '--include', '*.pdf', '--exclude', 'draft'];
  expect(await box.run(...args, '--pick', '2')).toMatchObject({ status: 0 });
  box.expectOnly('sub/c.PDF');
  expect((await box.run(...args)).stdout).toBe(
    `1  a.pdf             ${box.nginx.url}/a.pdf\n2  sub/c.PDF (done)  ${box.nginx.url}/sub/c.PDF\n`,
  );
  expect(await box.run(...args, '--pick', '1-3')).toMatchObject({ status: 2 });
  await box.run(...args, '--pick', 'all', '--skip-known');
  box.expectOnly('a.pdf', 'sub/c.PDF');
});

test('exports without credentials, in a form that it reads again', async () => {
  const box = await Sandbox.create();
  const [link, late] = [box.serve('a.bin'), `${box.nginx.url}/late[1-2].bin`];
  const withLogin = (url: string) => url.replace('//', '//me:secret@');
  await box.run(
    'get',
    withLogin(link),
    '--mirror',
    withLogin(`${link}?2`),
    '-H',
    'X-Key: secret',
    '-o',
    '=1+1',
  );
  await box.run('get', '--no-patterns', late);
  const csv = (await box.run('export', '--format', 'csv')).stdout;
  expect(csv).not.toContain('secret');
  expect(parse(csv, { bom: true, columns: true })).toMatchObject([
    { url: link, name: "'=1+1", mirrors: `${link}?2`, state: 'done', bytes: '20000' },
    { state: 'failed', error: expect.stringContaining('404') },
  ]);
  box.serve('late[1-2].bin');
  const failed = (await box.run('export', '--state', 'failed', '--format', 'aria2')).stdout;
  expect(await box.run('get', '-i', box.write('failed.txt', failed))).toMatchObject({ status: 0 });
  expect(readFileSync(join(box.out, 'late[1-2].bin'))).toHaveLength(20_000);
});

test("keeps the user's credentials from a host that a page, a list or a Metalink names", async () => {
  const box = await Sandbox.create();
  const other = await startScripted((_, response) => response.end('other'));
  const own = await startScripted(({ url = '' }, response) => {
    const links = [`${own.url}/own.bin`, `${other.url}/other.bin`];
    const files = links.map((link, n) => `<file name="${n}"><url>${link}</url></file>`);
    const documents: Record<string, string> = {
      '/page': links.map((link) => `<a href="${link}"></a>`).join(''),
      '/list': links.join('\n'),
      '/a.meta4': `<metalink>${files.join('')}</metalink>`,
    };
    response.end(documents[url] ?? 'own');
  });
  const commands = [
    ['grab', `${own.url}/page`, '--pick', 'all'],
    ['get', '-i', `${own.url}/list`],
    ['get', `${own.url}/a.meta4`],
  ];
  for (const args of commands)
    expect(await box.run(...args, '-H', 'X-Key: secret')).toMatchObject({ status: 0 });
  expect(own.requests.map(({ headers }) => headers['x-key'])).toEqual(Array(6).fill('secret'));
  expect(other.requests.map(({ headers }) => headers['x-key'])).toEqual(Array(3).fill(undefined));
});
