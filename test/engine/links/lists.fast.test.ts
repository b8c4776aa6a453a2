import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { TestEngine } from '../../support/engine.ts';
import { sha256 } from '../../support/files.ts';
import { readList, urlsIn } from './read-list.ts';

const [A, B, C] = ['http://h.test/a.zip', 'http://h.test/b,1;2.zip', 'http://h.test/é €.zip'];
const HEX = sha256('a');

describe('a plain list', () => {
  test.each([
    ['a title and a heading', `My files, 2024\n\nURL\n${A}\n${B}`],
    ['comments', `# one\n${A}  # two\n; three\n// four\n  #five\n${B}\n`],
    ['quotes of many kinds', `  “${A}” \n<${B}>\n""\n`],
    ['links copied from source code', `'${A}',\n'${B}'`],
    ['invisible characters', `\u200b${A}\u00a0\n\ufeff${B}\t\n\x1a`],
    ['a code fence', `\`\`\`text\n${A}\n${B}\n\`\`\``],
    ['two links on a line', `${A} "${B}"`],
  ])('gives the same links with %s', async (_, text) => {
    expect(await urlsIn(text)).toEqual([A, B]);
  });

  test('reads lines in UTF-8 beside lines in Windows-1252, and tells of the guess', async () => {
    const legacy = Buffer.from('\nhttp://h.test/\xe9 \x80.zip', 'latin1');
    const list = await readList(Buffer.concat([Buffer.from(C), legacy]));
    expect(list.items).toEqual([{ url: C }, { url: C }]);
    expect(list.notes).toMatchObject([{ line: 2, message: expect.stringContaining('1252') }]);
  });

  test('passes on the links of other protocols, but no local file', async () => {
    const remote = ['sftp', 'ftp', 'ftps', 'dav', 'davs', 's3'].map((name) => `${name}://h.test/a`);
    const list = await readList([...remote, 'file:///a', 'magnet:?xt=1'].join('\n'));
    expect(list.items.map(({ url }) => url)).toEqual(remote);
    expect(list.problems.map(({ error }) => error.code)).toEqual(['unsupported', 'unsupported']);
  });

  test('reports each bad line by number, without its password, and keeps the rest', async () => {
    const list = await readList(
      `http:/h.test/a\r\n${A}\r\n\r\nwords\r\nhtp://me:secret@h.test/\r\n${B}`,
    );
    expect(list.lines).toEqual([2, 6]);
    expect(list.problems.map(({ line }) => line)).toEqual([1, 4, 5]);
    expect(JSON.stringify(list.problems)).not.toContain('secret');
  });

  test('tells of a title, which is a bad line where no link follows', async () => {
    expect((await readList(`Holiday\n${A}`)).notes).toMatchObject([
      { line: 1, message: '"Holiday" was treated as a title and skipped.' },
    ]);
    expect((await readList('Holiday')).problems).toMatchObject([{ line: 1, source: 'Holiday' }]);
  });
});

describe("aria2's format", () => {
  test('gives mirrors, a name, a folder, a checksum, headers and a login', async () => {
    const list = await readList(
      `ftp://f.test/a\t${A}\t${B}\n  out=x y.zip\n\tdir=sub\n# note\n checksum=sha-256=${HEX.toUpperCase()}\n` +
        ` header=X-Key: a=b\n split=4\n${B}\n http-user=me\n http-passwd=p@ss\n split=2\n`,
    );
    expect(list.items).toEqual([
      {
        url: A,
        mirrors: [B],
        name: 'x y.zip',
        dir: 'sub',
        checksum: { algorithm: 'sha256', hex: HEX },
        headers: [['X-Key', 'a=b']],
      },
      { url: B.replace('//', '//me:p%40ss@') },
    ]);
    expect(list.notes).toMatchObject([
      { line: 7, message: 'The option split has no effect in Sluice.' },
    ]);
  });

  test('drops a link whose option is bad, and the options of a bad link', async () => {
    const list = await readList(
      `${A}\n checksum=md5=12\n${B}\n header=secret\n${C}\nnot a link\n out=wrong.zip\n`,
    );
    expect(list.items).toEqual([{ url: C }]);
    expect(list.problems.map(({ line }) => line)).toEqual([2, 4, 6]);
    expect(JSON.stringify(list.problems)).not.toContain('secret');
  });
});

describe('a table', () => {
  test.each([
    ['a header', `id,URL\n1,${A}\n2,"${B}"`],
    ['semicolons and a title', `Files;\n;\nLink;Note\n${A};"two\nlines"\n"${B}";"say ""hi"""`],
    ['a title that mentions a link', `Saved from ${C}\nurl,id\n${A},1\n"${B}",2`],
    ['tabs and no header', `one\t${A}\ntwo\t${B}`],
    ['headings that are not known', `Adresse,Größe\n${A},1\n"${B}",2`],
    ['a declared separator', `sep=|\n#|url\n1|${A}\n2|${B}`],
    ['one column', `url\n${A}\n${B}`],
    ['another link before the link column', `page,download url\n${C},${A}\n${C},"${B}"`],
    ['a repeated header', `url,id\n${A},1\nurl,id\n"${B}",2`],
  ])('is read with %s', async (_, text) => {
    expect(await urlsIn(text)).toEqual([A, B]);
  });

  test('is told by the name of its file where a comma could be part of the link', async () => {
    expect(await urlsIn(`${A},7`, 'list.csv')).toEqual([A]);
    expect(await urlsIn(`${A},7`, 'list.txt')).toEqual([`${A},7`]);
  });

  test('takes names, folders, checksums and mirrors from their columns', async () => {
    const list = await readList(
      `URL,File name,Folder,SHA-256,Mirror\n${A},'=x.zip,sub,${HEX},http://m.test/a`,
    );
    expect(list.items).toEqual([
      {
        url: A,
        name: '=x.zip',
        dir: 'sub',
        checksum: { algorithm: 'sha256', hex: HEX },
        mirrors: ['http://m.test/a'],
      },
    ]);
  });

  test('refuses a name with a line break', async () => {
    const { problems } = await readList(`url,name\n${A},"a\nb"`);
    expect(problems).toMatchObject([{ line: 2, error: { code: 'invalid-name' } }]);
  });

  test('loses only the row that is bad', async () => {
    const list = await readList(`url,note\n${A},"a\nb"\n"${A},open\n"${C}",x\n${B},x\n,x\n${A},`);
    expect(list.lines).toEqual([2, 5, 8]);
    expect(list.problems.map(({ line }) => line)).toEqual([4, 6, 7]);
  });
});

describe('a pattern', () => {
  test.each([
    ['img[008-010].jpg', 'img008.jpg img009.jpg img010.jpg'],
    ['[9-11]', '9 10 11'],
    ['[0-25:10]', '0 10 20'],
    ['[a-b]/{x,y}?p=[1-1]', 'a/x?p=1 a/y?p=1 b/x?p=1 b/y?p=1'],
    ['report[2024-01]?a[0]={x,y}', 'report[2024-01]?a[0]={x,y}'],
  ])('%s stands for %s', async (pattern, links) => {
    const at = (path: string) => `http://[::1]/${path}`;
    expect(await urlsIn(at(pattern))).toEqual(links.split(' ').map(at));
  });

  test('goes in step with its mirrors, and into the name', async () => {
    const list = await readList('http://a.test/[1-2]\thttp://b.test/[01-02]\n out=part#1.bin');
    expect(list.items[1]).toEqual({
      url: 'http://a.test/2',
      mirrors: ['http://b.test/02'],
      name: 'part2.bin',
    });
  });

  test('is refused by itself when it is too large, without being written out', async () => {
    const list = await readList(`http://h.test/${'[1-999999999]'.repeat(9)}\n${A}`);
    expect(list.items).toEqual([{ url: A }]);
    expect(list.problems).toMatchObject([{ line: 1, error: { code: 'limit-exceeded' } }]);
  });
});

test.each([
  ['a web page', '<!DOCTYPE html><a href="x">', 'web page'],
  ['a spreadsheet', Buffer.from('PK\x03\x04\x14\0\0\0\x08\0abcdefghijklmnop'), 'not text'],
  ['too many links', 'http://h.test/[1-100000]\n'.repeat(11), '1,000,000 links'],
  ['too many bad lines', 'no\n'.repeat(20_000), '10,000 bad lines'],
  ['too long a line', `${A}\n${'x'.repeat(2 << 20)}`, 'Line 2 is too long'],
  ['long links in a large pattern', `http://h.test/${'x'.repeat(9999)}[1-99999]`, '128 MiB'],
])('refuses %s as a whole', async (_, content, words) => {
  await expect(readList(content)).rejects.toThrow(words);
});

test('reads a list in gzip, but not one that unpacks past the limit', async () => {
  const sluice = await TestEngine.start();
  const read = (bytes: Buffer) =>
    sluice.call('links.read', { from: { base64: bytes.toString('base64') } });
  expect((await read(gzipSync(A))).items).toEqual([{ url: A }]);
  const huge = Buffer.concat(Array<Buffer>(200).fill(gzipSync(Buffer.alloc(1 << 20, '\n'))));
  await expect(read(huge)).rejects.toMatchObject({ code: 'limit-exceeded' });
});
