import { expect, test } from 'vitest';
import { readList, urlsIn } from './read-list.ts';

const [A, B] = ['http://h.test/a.zip', 'https://h.test/get?id=7&x=1'];

const FRAMES = [
  'Get it from LINK.',
  'Get it from LINK, then unpack it!',
  'Hi, LINK, thanks',
  'Did you see LINK?',
  'Here (LINK) it is',
  'Here (see LINK).',
  'Here [LINK] or there',
  'Here {LINK}; ok',
  'He said "LINK".',
  "He said 'LINK', twice",
  'Er sagte „LINK“.',
  'Il a dit « LINK ».',
  'LINK is the file',
  'LINK (12 MB)',
  'LINK - the installer',
  '- LINK',
  '12. LINK',
  '> LINK',
  'mirror:LINK…',
  'Try LINK—it works',
  'Done LINK🎉',
  '[the file](LINK)',
  '![alt](LINK "Title")',
  '[http://h.test/sho...](LINK).',
  '[1]: LINK "Title"',
  '**LINK**',
  'a _LINK_ b',
  '~~LINK~~',
  'Run `wget LINK` now',
  '| one | LINK |',
  '<a href="LINK">http://h.test/sho…</a>',
  "<li><a class=x href='LINK'>file</a></li>",
  '<a href=LINK>file</a>',
  '<p>LINK</p>',
  '<!-- x -->LINK<br>',
  'LINK<br/>',
  '&lt;LINK&gt;',
  '<LINK|the file>',
  '[url]LINK[/url]',
  '[URL=LINK]the file[/URL]',
  '[url="LINK"][b]file[/b][/url]',
  '[b]LINK[/b]',
  '`file <LINK>`_',
  '{"url":"LINK","size":1}',
  'background: url(LINK);',
  '下载地址：LINK。',
  '下载LINK，谢谢',
  '请点击LINK下载',
  '（LINK）',
  '【LINK】「提取码」',
  'LINK（12 MB）',
  'LINK、それから',
];

test.each(FRAMES)('finds the link in: %s', async (frame) => {
  for (const link of [A, B]) expect(await urlsIn(frame.replace('LINK', link))).toEqual([link]);
});

test('finds every link in a text that mixes all those forms', async () => {
  const links = FRAMES.map((_, index) => `http://h.test/${index}.zip`);
  const lines = FRAMES.map((frame, index) => frame.replace('LINK', links[index] ?? ''));
  expect(await urlsIn(lines.join('\nSome words\n'))).toEqual(links);
});

test.each([
  `${A} and ${B}.`,
  `${A}, ${B}`,
  `${A},${B}`,
  `${A};${B}`,
  `${A}、${B}。`,
  `Files: ${A}, ${B}, thanks`,
  `see,${A},${B}`,
  `[a](${A})[b](${B})`,
  `["${A}","${B}"]`,
  `"${A}", "${B}"`,
  `[url=${A}]a[/url][url=${B}]b[/url]`,
  `<a href="${A}">${A}</a><img src="${B.replace('&', '&amp;')}">`,
  JSON.stringify({ a: A, b: B }).replaceAll('/', '\\/'),
  `Hi Bob,\n\nhere they are:\n${A}\n${B}\n\nBest wishes\nAl`,
  `| Name | Link |\n| a | [a](${A}) |\n| b | <${B}> |`,
])('finds both links in: %s', async (text) => {
  expect(await urlsIn(text)).toEqual([A, B]);
});

test.each([
  'http://h.test/my file.zip',
  'http://h.test/my file (1).zip',
  'http://h.test/Tom and Jerry - The End, Part 2.mp4',
  'http://h.test/Node.js Guide.pdf',
  'http://h.test/v1.2 final/read me',
  'http://h.test/get?name=my file.zip',
  'http://h.test/my file.zip?v=2',
  'http://h.test/文件（1）、最终.zip',
  'http://h.test/wiki/Acme_Inc.',
  'http://h.test/wiki/Go_(game)',
  "http://h.test/it's.zip",
  'http://h.test/smile:).zip',
  'http://h.test/q?json={"a":"b"}',
  'http://h.test/f.zip;jsessionid=1',
  'http://h.test/web/2020/http://other.test/a.zip',
  'http://h.test/go?to=http://a.test/,http://b.test/',
])('keeps a line that is one link: %s', async (link) => {
  expect(await urlsIn(link)).toEqual([link]);
});

test.each([
  ['See http://h.test/wiki/Go_(game).', 'http://h.test/wiki/Go_(game)'],
  ['(see http://[::1]:8/a[1].zip)', 'http://[::1]:8/a[1].zip'],
  ['Get "http://h.test/my file.zip" now', 'http://h.test/my file.zip'],
  ['[x](<http://h.test/my file.zip>)', 'http://h.test/my file.zip'],
  ['http://h.test/my file.zip (12 MB)', 'http://h.test/my file.zip'],
  ['下载http://h.test/文件（1）.zip，谢谢', 'http://h.test/文件（1）.zip'],
  ['see http://h.test/a\\_b.zip[3]', 'http://h.test/a_b.zip'],
  [`${A}.`, A],
  [`${A})`, A],
  ['h.test/a.zip', A],
  ['It is at h.test/a.zip, and/or not.', A],
  ['Go to www.h.test.', 'http://www.h.test'],
  ['127.0.0.1:8080/a b.zip', 'http://127.0.0.1:8080/a b.zip'],
  ['ann:p%40ss@h.test/a.zip', 'http://ann:p%40ss@h.test/a.zip'],
  ['ann:1234@h.test:443/a', 'https://ann:1234@h.test:443/a'],
  ['bücher.test/a.zip', 'http://bücher.test/a.zip'],
  ['h.test:443/a', 'https://h.test:443/a'],
  [`thunder://${btoa(`AA${A}ZZ`)}/`, A],
  [`迅雷：thunder://${btoa('AAhttp://h.test/\xd3\xce.zipZZ')}。`, 'http://h.test/%D3%CE.zip'],
  [`Flashget://${btoa(`[FLASHGET]${A}[FLASHGET]`)}&123`, A],
  [`qqdl://${btoa(B)}`, B],
])('reads %s as %s', async (text, link) => {
  expect(await urlsIn(text)).toEqual([link]);
});

test.each([
  ['magnet:?xt=1&tr=http://tracker.test/announce', 'unsupported'],
  [`thunder://${btoa('AAsftp://h.test/aZZ')}`, 'unsupported'],
  ['thunder://AAAA', 'invalid-input'],
  ['a.zip', 'invalid-input'],
  ['mailto:ann@www.h.test', 'invalid-input'],
])('refuses %s', async (text, code) => {
  expect(await readList(text)).toMatchObject({ items: [], problems: [{ error: { code } }] });
});

test.each(['(http://a', 'a.b/ ', '[url=', '<a href ', 'http://a/（', 'a.', '[', ' '])(
  'gets through a very long line of %j',
  async (piece) => {
    const list = await readList(`${A}\nx http://h.test/${piece.repeat(30_000)}x`);
    expect(list.items[0]).toEqual({ url: A });
  },
);
