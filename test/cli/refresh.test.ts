import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { outcomes, Sandbox } from '../support/cli.ts';

test('continues an expired download from a new link, in another folder', async () => {
  const box = await Sandbox.create();
  const get = ['get', box.serveSlowly('old.bin'), '--json'];
  const first = box.start(get);
  await box.untilStarted('old.bin');
  await first.stop('SIGINT');
  renameSync(join(box.root, 'served/old.bin'), join(box.root, 'served/new.bin'));
  const [expired] = outcomes(await box.run(...get));
  expect(expired).toMatchObject({ state: 'failed', error: { code: 'link-expired' } });

  const refreshed = await box.run(
    'refresh',
    `${expired?.id}`,
    `${box.nginx.url}/new.bin`,
    '-d',
    'sub',
  );
  expect(refreshed).toMatchObject({ status: 0 });
  expect(box.files()).toEqual(['sub/old.bin']);
  expect(box.isRight('sub/old.bin', 'new.bin')).toBe(true);
});
