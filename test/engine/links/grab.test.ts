import { expect, test } from 'vitest';
import { pathOfLink } from '../../../shared/link-filter.ts';
import { TestEngine } from '../../support/engine.ts';
import { readTree } from '../../support/files.ts';
import { endless, startScripted } from '../../support/scripted-server.ts';
import { serveFiles } from '../../support/served-files.ts';

test('finds the files that a page links to or shows, each once', async () => {
  const page = `<meta charset=windows-1252><base href="/files/"><A HREF=a.pdf#page=2>The <b>caf\xe9</b>
    report</A><a href="a.pdf">again</a><a href='get?id=1&amp;x=2' download></a>
    <img src="small.jpg" srcset="a,1.jpg 1x, big.jpg 2x" alt="Photo"><video><source src="//cdn.test/v.mp4"></video>
    <a href="../about.html">About</a><a href="#top"></a><a href="javascript:go()"></a><a href="mailto:a@h.test"></a>
    <a href="file:///nonexistent/a"></a><!-- <a href="old.zip"> --><script>"<a href='no.zip'>"</script>`;
  const [sluice, { url }] = await Promise.all([
    TestEngine.start(),
    serveFiles({ 'page.html': Buffer.from(page, 'latin1') }),
  ]);
  const { links } = await sluice.call('links.grab', { url: `${url}/page.html` });
  expect(
    links.map(({ item, label, isPage }) => [item.url.replace(url, ''), label, isPage]),
  ).toEqual([
    ['/files/a.pdf', 'The café report', false],
    ['/files/get?id=1&x=2', '', false],
    ['/files/small.jpg', 'Photo', false],
    ['/files/big.jpg', 'Photo', false],
    ['http://cdn.test/v.mp4', '', false],
    ['/about.html', 'About', true],
  ]);
});

test("walks nginx's folder index to a depth, never upwards, and keeps the tree", async () => {
  const tree = { README: '1', 'a b/é#.txt': '2', 'a b/deep/page.html': '3' };
  const served = Object.entries({ ...tree, 'shut/x': '4' }).map(([path, text]) => [
    `pub/${path}`,
    text,
  ]);
  const [sluice, { url }] = await Promise.all([
    TestEngine.start(),
    serveFiles(
      { ...Object.fromEntries(served), outside: '5' },
      { server: 'autoindex on; location /pub/shut/ { return 403; }' },
    ),
  ]);
  const grab = (depth: number) => sluice.call('links.grab', { url: `${url}/pub`, depth });
  expect((await grab(0)).links.map(pathOfLink)).toEqual(['a b/', 'shut/', 'README']);
  expect((await grab(1)).links.map(pathOfLink)).toEqual(['README', 'a b/deep/', 'a b/é#.txt']);
  const { links, unread } = await grab(20);
  expect(unread).toMatchObject([{ source: `${url}/pub/shut/`, error: { code: 'forbidden' } }]);
  await sluice.add(links.filter(({ isPage }) => !isPage).map(({ item }) => item));
  await sluice.idle();
  expect(readTree(sluice.out)).toEqual(tree);
});

test('keeps folders with hostile names inside, and ends on an index that never does', async () => {
  const sluice = await TestEngine.start();
  const { url, requests } = await startScripted((_, response) =>
    response.end(
      '<a href="..%2F..%2Fup/"></a><a href="./"></a><a href="?sort=1"></a><a href="a.zip"></a>',
    ),
  );
  const { links } = await sluice.call('links.grab', { url: `${url}/pub/`, depth: 2 });
  const files = links.filter(({ isPage }) => !isPage);
  expect(files.map(pathOfLink)).toEqual(['a.zip', 'up/a.zip', 'up/up/a.zip']);
  expect(requests).toHaveLength(3);
});

test.each([
  ['a file', 'x'.repeat(1000), 'a file, not a page'],
  ['too large a page', `<p>${' '.repeat(33 << 20)}`, '32.0 MiB'],
  ['too deep a page', '<div>'.repeat(100_000), '5,000 levels'],
])('refuses %s', async (_, page, words) => {
  const [sluice, { url }] = await Promise.all([TestEngine.start(), serveFiles({ page })]);
  await expect(sluice.call('links.grab', { url: `${url}/page` })).rejects.toThrow(words);
});

test('lets go of the server when it is stopped', async () => {
  const [sluice, server] = await Promise.all([TestEngine.start(), startScripted(endless)]);
  const grabbing = sluice.call('links.grab', { url: server.url, ticket: 'mine' });
  await expect.poll(() => server.open.size).toBe(1);
  await sluice.call('links.stopGrab', { ticket: 'mine' });
  await expect(grabbing).rejects.toThrow('stopped');
  await expect.poll(() => server.open.size).toBe(0);
});
