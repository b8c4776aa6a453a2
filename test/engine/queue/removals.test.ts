import { cpSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openEngine } from '../../../main/engine/engine.ts';
import { TestEngine } from '../../support/engine.ts';
import { KIB, MIB, seededBytes, sha256, sha256Of, tempFolder } from '../../support/files.ts';
import { serveFiles } from '../../support/served-files.ts';

const content = seededBytes(4 * MIB);

/** A download that has some data and is then removed while it runs. */
async function removeMidway() {
  const sluice = await TestEngine.start();
  const nginx = await serveFiles({ big: content });
  const url = `${nginx.url}/big`;
  const id = await sluice.addOne(url, {
    speedLimit: 200 * KIB,
    group: { name: 'G' },
    connections: 1,
  });
  await sluice.until(id, ({ bytes }) => bytes > 100 * KIB);
  const removal = await sluice.call('removals.begin', { selection: {} });
  expect(removal.count).toBe(1);
  expect(await sluice.tasks()).toEqual([]);
  return { sluice, nginx, url, id, removal: { id: removal.id } };
}

test('undoing a removal brings the task back, and it goes on from its partial data', async () => {
  const { sluice, nginx, id, removal } = await removeMidway();
  await sluice.call('removals.undo', removal);
  expect((await sluice.task(id)).bytes).toBeGreaterThan(100 * KIB);
  expect(await sluice.call('groups.list', {})).toMatchObject([{ name: 'G' }]);

  await sluice.call('tasks.update', { selection: {}, changes: { speedLimit: 0 } });
  expect(sha256Of((await sluice.ended(id)).path)).toBe(sha256(content));
  await expect.poll(() => nginx.requests().at(-1)?.range).toMatch(/^bytes=[1-9]\d{4,}-/);
  expect(readdirSync(sluice.out)).toEqual(['big']);
});

test('a removal that is made final leaves nothing, and cannot be undone', async () => {
  const { sluice, removal } = await removeMidway();
  await sluice.call('removals.finish', removal);
  expect(readdirSync(sluice.out)).toEqual([]);
  expect(await sluice.call('groups.list', {})).toEqual([]);
  await expect(sluice.call('removals.undo', removal)).rejects.toThrow('too late');
});

test('a new task cannot take the partial file of one that may come back', async () => {
  const { sluice, url, removal } = await removeMidway();
  const second = await sluice.download(url);
  await sluice.call('removals.finish', removal);
  expect(readdirSync(sluice.out)).toEqual([second.name]);
  expect(sha256Of(second.path)).toBe(sha256(content));
});

test('a quit deletes the partial data of a removal', async () => {
  const { sluice } = await removeMidway();
  await sluice.engine.close();
  expect(readdirSync(sluice.out)).toEqual([]);
});

test('so does the next start after a crash', async () => {
  const { sluice } = await removeMidway();
  const asAfterCrash = tempFolder();
  cpSync(sluice.home, asAfterCrash, { recursive: true });
  expect(readdirSync(sluice.out)).toEqual(['big.sluice-part']);
  await (await openEngine({ home: asAfterCrash, runs: 'own' })).close();
  expect(readdirSync(sluice.out)).toEqual([]);
});
