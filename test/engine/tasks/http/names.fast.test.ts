import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { numberedNames, partNameOf, safeFileName } from '../../../../main/base/fs/file-names.ts';
import { TestEngine } from '../../../support/engine.ts';
import { MIB, seededBytes } from '../../../support/files.ts';
import { startScripted } from '../../../support/scripted-server.ts';

const NAME = 'Übersicht €.pdf';
const rawUtf8 = (text: string) => Buffer.from(text).toString('latin1');
// Large enough to need a partial file on disk.
const body = seededBytes(MIB);

async function savedName(disposition: string | undefined, path = '/get', location?: string) {
  const sluice = await TestEngine.start();
  const { url } = await startScripted(({ url: asked, socket }) => {
    const head =
      location && asked === path
        ? `HTTP/1.1 302 Found\r\nLocation: ${location}\r\nContent-Length: 0`
        : `HTTP/1.1 200 OK\r\nContent-Length: ${body.length}${disposition ? `\r\nContent-Disposition: ${disposition}` : ''}`;
    socket.end(
      Buffer.concat([Buffer.from(`${head}\r\nConnection: close\r\n\r\n`, 'latin1'), body]),
    );
  });
  const task = await sluice.download(url + path);
  expect(readdirSync(sluice.out)).toEqual([task.name]);
  return task.name;
}

test.each([
  ["attachment; filename*=UTF-8''%C3%9Cbersicht%20%E2%82%AC.pdf", NAME],
  ['attachment; filename="plain.pdf"; filename*=utf-8\'de\'%C3%9Cbersicht%20%E2%82%AC.pdf', NAME],
  ["attachment; filename*=ISO-8859-1''%DCbersicht.pdf", 'Übersicht.pdf'],
  ["attachment; filename*0*=UTF-8''%C3%9Cber; filename*1*=sicht%20%E2%82%AC.pdf", NAME],
  [rawUtf8(`attachment; filename="${NAME}"`), NAME],
  [rawUtf8('attachment; filename=voilà'), 'voilà'],
  ['attachment; filename="\xdcbersicht \x80.pdf"', NAME],
  ['attachment; filename="%C3%9Cbersicht%20%E2%82%AC.pdf"', NAME],
  [`attachment; filename="=?UTF-8?B?${Buffer.from(NAME).toString('base64')}?="`, NAME],
  ['attachment; filename=two words.pdf', 'two words.pdf'],
  ['inline; FILENAME = "a;b.pdf"; size=1', 'a;b.pdf'],
  ['filename="100%.pdf"', '100%.pdf'],
  ['attachment; filename=""', 'get'],
  ['attachment; filename="../../.bashrc"', 'bashrc'],
  ['attachment; filename="C:\\Windows\\a.exe"', 'a.exe'],
  ['attachment; filename=".."', 'get'],
  ['attachment; filename="CON.txt"', '_CON.txt'],
  ['attachment; filename="a.txt:stream. "', 'a.txt_stream'],
  ["attachment; filename*=UTF-8''a%00%1B%0A%E2%80%AEfdp.exe", 'afdp.exe'],
  ['attachment; filename="a.sluice-part"', 'a.sluice_part'],
  [rawUtf8(`attachment; filename="${'é'.repeat(300)}.tar.gz"`), `${'é'.repeat(124)}.tar.gz`],
])('%s is saved as %s', async (disposition, name) => {
  expect(await savedName(disposition)).toBe(name);
});

test.each([
  ['/%C3%9Cbersicht%20%E2%82%AC.pdf?x=1', undefined, NAME],
  ['/%DCbersicht+1.pdf', undefined, 'Übersicht+1.pdf'],
  ['/..%2F..%2Fpasswd', undefined, 'passwd'],
  ['/get?id=1', '/files/%C3%9Cbersicht%20%E2%82%AC.pdf', NAME],
  ['/get?id=1', rawUtf8(`/files/${NAME}`), NAME],
  ['/', undefined, 'download'],
])('the path %s, redirected to %s, is saved as %s', async (path, location, name) => {
  expect(await savedName(undefined, path, location)).toBe(name);
});

test('any name becomes one that is safe, and whose partial and numbered names fit', () => {
  const piece = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 8 }),
    fc.constantFrom(
      '..',
      '/',
      '\\',
      '.',
      ' ',
      'CON',
      'nul.',
      '\u202e',
      '\0',
      '.pdf',
      '😀'.repeat(40),
      'x'.repeat(120),
    ),
  );
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const name = safeFileName(pieces.join(''));
      expect(name).not.toMatch(
        /[/\\<>:"|?*\p{Cc}\p{Cs}\p{Bidi_Control}]|^[. ]|[. ]$|^(con|nul) *(\.|$)/iu,
      );
      const [, second = ''] = numberedNames(name);
      for (const each of [name, second, partNameOf(name), partNameOf(second, '.tag')]) {
        expect(Buffer.byteLength(each)).toBeLessThanOrEqual(255);
      }
      if (/\w\.pdf$/.test(pieces.join(''))) expect(name).toMatch(/\.pdf$/);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
