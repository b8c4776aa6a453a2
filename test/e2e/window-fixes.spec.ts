import { readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { DEFAULT_SETUP } from '../../shared/sync.ts';
import { writeTree } from '../support/files.ts';
import { button, expect, expectAccessible, row, test } from './window-fixture.ts';
import { setSize } from './window-tour.ts';

test('a web page in place of a file offers to sign in, to grab its links or to save it', async ({
  ui,
  folders,
  startNginx,
}) => {
  const { window } = ui;
  const page = '<!doctype html><html><a href="/real.zip">Download</a></html>';
  const content = await ui.serve('real.zip');
  const { url } = await startNginx({
    server: `location /gate/ {
      default_type text/html;
      types {}
      if ($cookie_session = ada) { rewrite ^ /real.zip last; }
      return 200 '${page}';
    }`,
  });
  const items = ['kept.zip', 'member.zip', 'listed.zip'].map((name) => ({
    url: `${url}/gate/${name}`,
  }));
  await ui.call('downloads.add', { items });
  const dialog = window.getByRole('dialog');

  await button(row(window, 'kept.zip'), 'Options…').click();
  await expect(dialog).toContainText('The link returned a web page');
  await expectAccessible(window);
  await button(dialog, 'Save it anyway').press('Enter');
  await expect(row(window, 'kept.zip')).toContainText('Done');
  expect(await readFile(join(folders.downloads, 'kept.zip'), 'utf8')).toBe(page);

  await button(row(window, 'member.zip'), 'Options…').click();
  await button(dialog, 'Sign in…').click();
  await button(dialog, 'Save and retry').click();
  await expect(dialog.getByRole('alert')).toContainText('Enter a login');
  await dialog.getByLabel('Headers').fill('Cookie: session=ada');
  await button(dialog, 'Save and retry').click();
  await expect(row(window, 'member.zip')).toContainText('Done');
  expect((await readFile(join(folders.downloads, 'member.zip'))).equals(content)).toBe(true);

  await button(row(window, 'listed.zip'), 'Options…').click();
  await button(dialog, 'Grab its links…').click();
  await button(dialog, 'Download 1').click();
  await expect(row(window, 'real.zip')).toContainText('Done');
  expect((await readdir(folders.downloads)).sort()).toEqual(['kept.zip', 'member.zip', 'real.zip']);
});

test('a failed sync leads to its pair, and an error never covers the buttons of a dialog', async ({
  ui,
  folders,
}) => {
  const { window } = ui;
  const left = writeTree(join(folders.served, 'left'), { 'a.txt': 'a' });
  const right = writeTree(join(folders.served, 'right'), { './': '' });
  const save = (name: string, setup: { left: string; right: string }) =>
    ui.call('sync.savePair', {
      name,
      setup: { ...DEFAULT_SETUP, ...setup },
      schedule: null,
      watch: false,
    });
  await save('Other', { left: right, right: folders.downloads });
  const { id } = await save('Notes', { left, right });
  await rm(left, { recursive: true });
  await ui.call('sync.runPair', { id });
  await button(row(window, 'Notes'), 'Show pair').click();
  await expect(window.getByRole('heading', { level: 1 })).toHaveText('Notes');

  const cookies = join(folders.served, `${'a long name '.repeat(15)}.txt`);
  await writeFile(cookies, Buffer.alloc(9 * 1024 ** 2));
  await button(window, 'Add download').click();
  await button(window, 'Login, headers and proxy').click();
  await window.locator('input[type=file]').setInputFiles(cookies);
  const toast = window.getByRole('alert').filter({ hasText: 'too large' });
  await expect(toast).toBeVisible();
  for (const zoom of [1, 2]) {
    await setSize(ui, 800, 560, zoom);
    const gap = async () => {
      const [footer, box] = [
        await window.locator('.dialog footer').boundingBox(),
        await toast.boundingBox(),
      ];
      return (box?.y ?? NaN) - (footer?.y ?? NaN) - (footer?.height ?? NaN);
    };
    await expect.poll(gap).toBeGreaterThanOrEqual(0);
    await expect(button(window, 'Start')).toBeInViewport({ ratio: 0.99 });
    await expectAccessible(window);
  }
});

test('a sync that a command started leads to the pair of its folders', async ({ ui, folders }) => {
  const { window } = ui;
  const left = writeTree(join(folders.served, 'left'), { 'a.txt': 'a' });
  const right = writeTree(join(folders.served, 'right'), { './': '' });
  const setup = { ...DEFAULT_SETUP, left, right };
  await ui.call('sync.savePair', { name: 'Notes', setup, schedule: null, watch: false });
  await rm(left, { recursive: true });
  await ui.call('sync.add', { setup, options: {} });
  await button(window, 'Show pair').press('Enter');
  await expect(window.getByRole('heading', { level: 1 })).toHaveText('Notes');
});
