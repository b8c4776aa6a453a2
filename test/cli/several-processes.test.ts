import { expect, test } from 'vitest';
import { outcomes, Sandbox } from '../support/cli.ts';

test('ten commands started at once all succeed', async () => {
  const box = await Sandbox.create();
  const names = Array.from({ length: 10 }, (_, index) => `${index}.bin`);
  const results = await Promise.all(
    names.map((name) => box.run('get', box.serve(name, 300_000), '--limit', '500K', '--json')),
  );
  expect(results).toMatchObject(names.map(() => ({ status: 0, stderr: '' })));
  expect(results.map((result) => outcomes(result).length)).toEqual(names.map(() => 1));
  box.expectOnly(...names);
});

test.for(['SIGINT', 'SIGKILL'] as const)(
  'carries on with its own tasks when the owner gets %s',
  async (signal) => {
    const box = await Sandbox.create();
    const owner = box.start(['get', box.serveSlowly('owner.bin')]);
    await box.untilStarted('owner.bin');
    const links = [box.serveSlowly('client.bin'), `${box.nginx.url}/late.bin`];
    const client = box.start(['get', ...links, '--json']);
    await box.untilStarted('client.bin');
    await expect.poll(() => outcomes(client.output)).toHaveLength(1);
    box.serve('late.bin');
    box.speedUp();

    await owner.stop(signal);
    expect(outcomes(await client.ended).map(({ state }) => state)).toEqual(['failed', 'done']);
    expect(box.files()).toEqual(['client.bin', 'owner.bin.sluice-part']);
    expect(box.isRight('client.bin')).toBe(true);
  },
);

test('serve runs what a killed command left, until it is signalled', async () => {
  const box = await Sandbox.create();
  const get = box.start(['get', box.serveSlowly('slow.bin')]);
  await box.untilStarted('slow.bin');
  await get.stop('SIGKILL');
  box.speedUp();

  const serve = box.start(['serve', '--json']);
  await expect.poll(() => outcomes(serve.output)).toMatchObject([{ id: 1, state: 'done' }]);
  expect(await box.run('get', box.serve('a.bin'))).toMatchObject({ status: 0 });
  expect(await serve.stop('SIGTERM')).toMatchObject({ status: 130 });
  box.expectOnly('a.bin', 'slow.bin');
});
