import { expect, test } from 'vitest';
import { nameOfResponse } from '../../../main/engine/http/file-name.ts';

function nameOf(path: string, type: string, disposition?: string): string {
  const headers = new Map([['content-type', type]]);
  if (disposition !== undefined) headers.set('content-disposition', disposition);
  return nameOfResponse({ headers, url: new URL(path, 'http://h') });
}

test.each([
  ['filename="AC/DC - Live 24/12.mp3"', 'AC_DC - Live 24_12.mp3'],
  ['filename="/var/www/a.zip"', 'a.zip'],
  ['filename="x/../../a.zip"', 'a.zip'],
  ['filename="The "best" of.mp3"; size=1', 'The _best_ of.mp3'],
  ['filename="12\\" mix.mp3"', '12_ mix.mp3'],
  ['filename=""a.zip""', 'a.zip'],
  ['filename="a.zip', 'a.zip'],
  ['filename="a.zip" size="3"', 'a.zip'],
  ['filename="a.zip" and more', 'a.zip'],
  ['filename=a, b.zip;', 'a, b.zip'],
  ['note="x; filename=b.exe"; filename=a.zip', 'a.zip'],
  ['filename*=a%20b.zip', 'a b.zip'],
  ["filename*=''a%20b.zip", 'a b.zip'],
  ['filename*="UTF-8\'\'%C3%A9.zip"', 'é.zip'],
  ["filename*=bogus''x.zip; filename=a.zip", 'a.zip'],
  ['filename="=?UTF-8?Q?=C3=A9?= =?UTF-8?Q?a?= b.zip"', 'éa b.zip'],
  ['filename=README', 'README'],
])('attachment; %s is named %s', (parameters, name) => {
  expect(nameOf('/get', 'application/zip', `attachment; ${parameters}`)).toBe(name);
});

test.each([
  ['GBK', '\xd3\xce\xcf\xc0\xcd\xf8', '游侠网'],
  ['gb2312', '%D3%CE%CF%C0%CD%F8', '游侠网'],
  ['Shift_JIS', '\x93\xfa\x96\x7b', '日本'],
  ['"windows-1251"', '\xce\xf2\xf7\xe5\xf2', 'Отчет'],
  ['EUC-KR', '\xc7\xd1\xb1\xdb', '한글'],
  ['GBK', '\xc3\xa9', 'é'],
  ['UTF-8', '\xe9', 'é'],
  ['unknown', '\xe9', 'é'],
  ['ISO-8859-1', '50%ab', '50%ab'],
])('a name under the charset %s is read in it, unless it is UTF-8', (charset, bytes, name) => {
  expect(nameOf('/get', `a/b; charset=${charset}`, `filename="${bytes}.zip"`)).toBe(`${name}.zip`);
});

test.each([
  ['/f.zip;jsessionid=A1.node', 'a/b', 'f.zip'],
  ['/f.zip;1', 'a/b', 'f.zip'],
  ['/a;b.zip', 'a/b', 'a;b.zip'],
  ['/a%3Bb=c', 'a/b', 'a;b=c'],
  ['/o/photos%2Fa.jpg?alt=media', 'image/jpeg', 'photos_a.jpg'],
  ['/%D3%CE%CF%C0.zip', 'a/b; charset=GBK', '游侠.zip'],
  ['/streamer.ashx?q=1', 'video/mp4', 'streamer.mp4'],
  ['/get.PHP', 'Application/PDF; x=y', 'get.pdf'],
  ['/pdf/2301.12345', 'application/pdf', '2301.12345.pdf'],
  ['/photo', 'image/jpeg', 'photo.jpg'],
  ['/', 'application/zip', 'download.zip'],
  ['/', 'text/html', 'index.html'],
  ['/app.apk', 'application/zip', 'app.apk'],
  ['/a.zip.001', 'application/zip', 'a.zip.001'],
  ['/install.php', 'text/plain', 'install.php'],
  ['/SHA256SUMS', 'text/plain', 'SHA256SUMS'],
  ['/tool', 'application/x-msdownload', 'tool'],
])('%s of the type %s is named %s', (path, type, name) => {
  expect(nameOf(path, type)).toBe(name);
});
