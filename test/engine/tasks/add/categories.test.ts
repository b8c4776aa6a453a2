import { expect, test } from 'vitest';
import {
  extensionsIn,
  hostsIn,
} from '../../../../renderer/screens/settings/editors/category-rules.ts';
import { parseCall } from '../../../../shared/api/parse-call.ts';
import { settingsMethods } from '../../../../shared/api/settings.ts';
import { folderFor } from '../../../../shared/categories.ts';
import { TestEngine } from '../../../support/engine.ts';
import { readTree } from '../../../support/files.ts';
import { serveFiles } from '../../../support/served-files.ts';

const categories = [
  { name: 'Papers', folder: '/papers', extensions: ['pdf'], hosts: ['example.org'] },
  { name: 'Archives', folder: 'Archives', extensions: ['tar.gz', 'ZIP'], hosts: [] },
  { name: 'Work', folder: 'Work', extensions: [], hosts: ['example.org'] },
];

test.each([
  ['a.pdf', 'cdn.EXAMPLE.org.', '/papers'],
  ['a.pdf', 'example.net', '/dl'],
  ['a.pdf', 'notexample.org', '/dl'],
  ['a.Zip', 'example.org', '/dl/Archives'],
  ['a.tar.gz', 'example.net', '/dl/Archives'],
  ['a.gz', 'example.net', '/dl'],
  ['unzip', 'example.net', '/dl'],
  ['', 'example.org', '/dl/Work'],
])('"%s" from %s goes to %s', (name, host, folder) => {
  expect(folderFor({ name, host }, { categories, downloadDir: '/dl' })).toBe(folder);
});

test("a category's folder lies inside a Windows download folder too", () => {
  const settings = { categories, downloadDir: 'D:\\' };
  expect(folderFor({ name: 'a.zip', host: '' }, settings)).toBe('D:\\Archives');
});

test('downloads land in their categories, unless a folder was chosen', async () => {
  const { url } = await serveFiles({ 'a.zip': 'a', 'b.txt': 'b', 'c.zip': 'c' });
  const sluice = await TestEngine.start({ categories });
  await sluice.add([`${url}/a.zip?v=1.txt`, `${url}/b.txt`]);
  await sluice.add([`${url}/c.zip`], { dir: sluice.out });
  await sluice.idle();
  expect(readTree(sluice.out)).toEqual({ 'Archives/a.zip': 'a', 'b.txt': 'b', 'c.zip': 'c' });
});

test('types and servers are read however people write them', () => {
  expect(extensionsIn(' *.ZIP, .tar.gz;iso zip ')).toEqual(['zip', 'tar.gz', 'iso']);
  expect(hostsIn('*.example.org, https://example.net:8443/a bücher.example')).toEqual([
    'example.org',
    'example.net',
    'xn--bcher-kva.example',
  ]);
});

const period = { days: ['mon'], from: '09:00', to: '17:00', speedLimit: 1 };
const queue = { name: 'Night', maxTasks: 1 };

test.each([
  [
    { categories: [{ ...categories[0], extensions: [], hosts: [] }] },
    /needs a file type or a server/,
  ],
  [{ categories: [{ ...categories[0], extensions: ['.pdf'] }] }, /without its dot/],
  [{ categories: [{ ...categories[0], hosts: ['https://example.org'] }] }, /only the host name/],
  [{ timetable: [{ ...period, to: '24:00' }] }, /HH:MM/],
  [{ timetable: [{ ...period, days: [] }] }, /timetable\.0\.days/],
  [{ queues: [queue, queue] }, /a unique name/],
])('%j is refused with a reason', (changes, reason) => {
  expect(() => parseCall(settingsMethods, 'settings.update', changes)).toThrow(reason);
});
