import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { TestEngine } from '../../support/engine.ts';
import { KIB, readTree, seededBytes, sha256, writeTree } from '../../support/files.ts';
import { serveFiles } from '../../support/served-files.ts';
import { readList } from './read-list.ts';

const sha1 = (content: Buffer | string) => createHash('sha1').update(content).digest('hex');
const metalink4 = (files: string): string =>
  `<?xml version="1.0"?>\n<metalink xmlns="urn:ietf:params:xml:ns:metalink">\n${files}\n</metalink>`;
const file = (name: string, inside = '<url>http://h.test/a</url>'): string =>
  `<file name="${name}">${inside}</file>`;

test.each([
  [
    4,
    metalink4(`<file name="sub/é.iso"><size> 15 </size><description/>
      <hash type="sha-1">${sha1('a')}</hash><hash type="sha-256">${sha256('a').toUpperCase()}</hash>
      <pieces length="10" type="sha-1"><hash>${sha1('1')}</hash><hash>${sha1('2')}</hash></pieces>
      <metaurl mediatype="torrent">http://h.test/a.torrent</metaurl>
      <url>http://last.test/</url><url priority="1">ftp://f.test/a</url>
      <url priority="10">http://b.test/?a=1&amp;b=2</url><url priority="2"><![CDATA[http://a.test/]]></url>
    </file>`),
  ],
  [
    3,
    `<!-- made by hand -->\n<m:metalink version="3.0" xmlns:m="http://www.metalinker.org/"><m:files>
    <m:file name="sub/&#233;.iso"><m:size>15</m:size><m:verification>
      <m:hash type="sha256">${sha256('a')}</m:hash>
      <m:pieces length="10" type="sha1"><m:hash piece="1">${sha1('2')}</m:hash><m:hash piece="0">${sha1('1')}</m:hash></m:pieces>
    </m:verification><m:resources>
      <m:url type="bittorrent" preference="100">http://h.test/a.torrent</m:url><m:url>http://last.test/</m:url>
      <m:url preference="9">http://b.test/?a=1&amp;b=2</m:url><m:url preference="90">http://a.test/</m:url>
    </m:resources></m:file></m:files></m:metalink>`,
  ],
])(
  'Metalink %i gives the name, size, strongest hash, pieces and mirrors, best first',
  async (_, xml) => {
    const { format, items, lines } = await readList(xml);
    expect({ format, lines }).toEqual({ format: 'metalink', lines: [3] });
    expect(items).toEqual([
      {
        url: 'http://a.test/',
        mirrors: ['http://b.test/?a=1&b=2', 'http://last.test/'],
        name: 'sub/é.iso',
        as: 'file',
        size: 15,
        checksum: { algorithm: 'sha256', hex: sha256('a') },
        pieces: { algorithm: 'sha1', length: 10, hashes: [sha1('1'), sha1('2')] },
      },
    ]);
  },
);

test('reads the encoding that the XML declares', async () => {
  const xml = metalink4(file('\xb1.txt')).replace('?>', ' encoding="ISO-8859-2"?>');
  expect((await readList(Buffer.from(xml, 'latin1'))).items).toMatchObject([{ name: 'ą.txt' }]);
});

test('reports each file that is unsafe or wrongly described, and keeps the rest', async () => {
  const url = '<url>http://h.test/a</url>';
  const bad = [
    ...['../a', 'a/../../b', '/tmp/a', '..\\a', 'C:\\a', '.hidden/../..', ''].map((name) =>
      file(name),
    ),
    file('local', '<url>file:///nonexistent/a</url>'),
    file('hash', `<hash type="md5">12</hash>${url}`),
    file('size', `<size>-1</size>${url}`),
    file(
      'pieces',
      `<size>30</size><pieces type="sha-1" length="10"><hash>${sha1('1')}</hash></pieces>${url}`,
    ),
  ];
  const list = await readList(metalink4([...bad, file('.ssh/CON')].join('\n')));
  expect(list.items).toMatchObject([{ name: 'ssh/_CON' }]);
  expect(list.problems.map(({ line }) => line)).toEqual(bad.map((_, index) => index + 3));
});

test.each([
  ['is cut short', metalink4(file('a')).slice(0, -12), 'never closed'],
  [
    'closes the wrong element',
    metalink4('<file name="a"><url>http://h.test/a</file>'),
    '<url> on line 3',
  ],
  [
    'defines entities',
    `<!DOCTYPE metalink [<!ENTITY a "b">]>${metalink4(file('&a;'))}`,
    'entities',
  ],
  ['is too deep', metalink4('<a>'.repeat(100_000)), '32 levels'],
  ['is too large', metalink4(' '.repeat(33 << 20)), '32.0 MiB'],
  ['is something else', '<?xml version="1.0"?><rss/>', 'not a Metalink'],
])('refuses XML that %s', async (_, xml, words) => {
  await expect(readList(xml)).rejects.toThrow(words);
});

test("follows a link to a Metalink, and repairs one mirror's bad piece from another", async () => {
  const content = seededBytes(256 * KIB);
  const damaged = Buffer.from(content).fill(0, 70 * KIB, 71 * KIB);
  const [sluice, nginx] = await Promise.all([
    TestEngine.start(),
    serveFiles({ good: content, damaged }),
  ]);
  const hashes = [0, 1, 2, 3].map((n) => sha1(content.subarray(n * 64 * KIB, (n + 1) * 64 * KIB)));
  const described = `<size>${content.length}</size>
    <pieces type="sha-1" length="${64 * KIB}"><hash>${hashes.join('</hash><hash>')}</hash></pieces>
    <url priority="1">${nginx.url}/damaged</url><url priority="2">${nginx.url}/good</url>`;
  writeTree(nginx.root, {
    'a.meta4': metalink4(file('iso/a.bin', described)),
    'b.meta4': 'Sign in',
  });
  const text = ['a', 'b', 'c'].map((name) => `${nginx.url}/${name}.meta4`).join('\n');
  const list = await sluice.call('links.read', { from: { text }, followMetalinks: true });
  expect(list.problems.map(({ line, error }) => [line, error.code])).toEqual([
    [2, 'bad-response'],
    [3, 'not-found'],
  ]);
  await sluice.add(list.items);
  await sluice.idle();
  expect(readTree(sluice.out)).toEqual({ 'iso/a.bin': sha256(content) });
});

test('a list from a link cannot choose a place outside the folder', async () => {
  const options = ['dir=/tmp', 'dir=../up', 'out=../up', 'dir=in/side'];
  const list = options.map((option) => `http://h.test/a\n ${option}\n`).join('');
  const [sluice, { url }] = await Promise.all([
    TestEngine.start(),
    serveFiles({ list: `${list}http://h.test/{..,in}/a\n dir=#1` }),
  ]);
  const { items, problems } = await sluice.call('links.read', { from: { url: `${url}/list` } });
  expect(items.map(({ dir }) => dir)).toEqual(['in/side', 'in']);
  expect(problems.map(({ line }) => line)).toEqual([1, 3, 5, 9]);
});
