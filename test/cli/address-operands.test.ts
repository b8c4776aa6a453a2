import { expect, test } from 'vitest';
import { useOwnHomeFolder } from '../engine/backends/backends.ts';
import { outcomes, Sandbox } from '../support/cli.ts';

test('what looks like an address never becomes a local folder', async () => {
  useOwnHomeFolder();
  const box = await Sandbox.create();
  const file = box.write('file', 'x');
  box.write('out/ann@localhost:old/kept', 'x');
  const before = box.files();
  for (const [args, words] of [
    [['copy', file, 'sftp//localhost/x'], 'starts with sftp://'],
    [['copy', file, '\\\\nas\\share'], 'Windows share'],
    [['copy', file, 'ann@localhost:old'], 'also names a server'],
    [['get', '-d', 'ann@localhost:in', 'http://127.0.0.1:1/f'], 'a local path is needed'],
  ] as const) {
    const { status, stderr } = await box.run(...args);
    expect({ failed: status !== 0, stderr }).toEqual({
      failed: true,
      stderr: expect.stringContaining(words),
    });
  }
  expect(box.files()).toEqual(before);
  expect(await box.run('copy', file, './a:b')).toMatchObject({ status: 0 });
});

test("a back end's declared fields are flags of location add", async () => {
  const box = await Sandbox.create();
  const add = (...args: string[]) => box.run('location', 'add', ...args);
  await add('bucket', 's3://b/p', '--endpoint', 'http://127.0.0.1:1', '--region', 'r');
  await add('nas', 'ann@nas:backup');
  expect(outcomes(await box.run('location', 'list', '--json'))).toMatchObject([
    { address: 's3://b/p?endpoint=http://127.0.0.1:1&region=r' },
    { address: 'sftp://ann@nas/~/backup' },
  ]);
  expect(await add('other', 'sftp://nas', '--region', 'r')).toMatchObject({ status: 2 });
  expect((await add('other', 'davs://h', '--client-id', 'c')).stderr).toContain(
    '--auth-url, --token-url',
  );
});
