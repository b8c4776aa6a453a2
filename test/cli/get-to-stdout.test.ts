import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { streamTargetOf } from '../../main/cli/pipe/stream-target.ts';
import { Sandbox } from '../support/cli.ts';
import { KIB, MIB, seededBytes, sha256 } from '../support/files.ts';
import { file, rangeStart, startScripted, type Script } from '../support/scripted-server.ts';

const text = (seed: string) => Buffer.from(seededBytes(MIB, seed).toString('hex'));
const [content, other] = [text('a'), text('b')];
const get = (box: Sandbox, link: string, ...args: string[]) =>
  box.run('get', '-o', '-', link, '--retries', '1', '--retry-wait', '0', ...args);

/** The first answer breaks off after 700 KiB. */
async function breakingOff(later: Script, headers = {}) {
  const server = await startScripted((request, response) => {
    server.script = later;
    file(content, { headers, cutAfter: 700 * KIB })(request, response);
  });
  return server;
}

test('writes the file to standard output and nowhere else, resuming after each cut', async () => {
  const box = await Sandbox.create();
  const server = await startScripted(
    file(content, { headers: { etag: '"1"' }, cutAfter: 700 * KIB }),
  );
  const { status, stdout } = await get(
    box,
    `${server.url}/a`,
    '--checksum',
    `sha256=${sha256(content)}`,
  );
  expect([status, sha256(stdout), box.files()]).toEqual([0, sha256(content), []]);
  expect(server.requests.map(rangeStart)).toEqual([0, 684 * KIB, 1368 * KIB]);
});

test('continues from a server without ranges, once the start has proved the same', async () => {
  const server = await breakingOff((_, response) => response.end(content));
  const { status, stdout } = await get(await Sandbox.create(), `${server.url}/a`);
  expect([status, sha256(stdout)]).toEqual([0, sha256(content)]);
});

test.each([
  ['without a validator', {}],
  ['under the same ETag', { etag: '"1"' }],
])('fails, and says what was written, when the file changed %s', async (_, headers) => {
  const server = await breakingOff(file(other, { headers }), headers);
  const { status, stdout, stderr } = await get(await Sandbox.create(), `${server.url}/a`);
  expect([status, sha256(stdout)]).toEqual([1, sha256(content.subarray(0, 700 * KIB))]);
  expect(stderr).toMatch(/changed on the server.*700.* KiB already written.*incomplete/);
});

test('fails on a wrong checksum, and writes nothing of a page in place of an archive', async () => {
  const box = await Sandbox.create();
  const { url } = await startScripted((_, response) => response.end('<html>Sign in</html>'));
  expect(await get(box, `${url}/a.zip`)).toMatchObject({ status: 1, stdout: '' });
  expect(
    await get(box, `${url}/a.zip`, '--as', 'file', '--checksum', `sha256=${sha256('x')}`),
  ).toMatchObject({
    status: 1,
    stdout: '<html>Sign in</html>',
    stderr: expect.stringContaining('not the right file'),
  });
});

test('ends quietly when the reader leaves an endless download', async () => {
  const server = await startScripted((_, response) => {
    response.on('drain', () => response.write(content)).write(content);
  });
  const running = (await Sandbox.create()).start(['get', '-o', '-', `${server.url}/a`]);
  running.child.stdout.once('data', () => running.child.stdout.destroy());
  expect(await running.ended).toMatchObject({ status: 0, stderr: '' });
});

test('goes on when the process that ran the engine ends', async () => {
  const box = await Sandbox.create();
  const headers = { etag: '"1"' };
  const server = await startScripted(file(content, { headers, hangAfter: MIB }));
  const serve = await box.startServe();
  const running = box.start(['get', '-o', '-', `${server.url}/a`, '--retries', '0']);
  await expect.poll(() => running.output.stdout.length).toBe(MIB);
  server.script = file(content, { headers });
  await serve.stop('SIGKILL');
  const { status, stdout } = await running.ended;
  expect([status, sha256(stdout)]).toEqual([0, sha256(content)]);
});

test('discards and still verifies a download to the null device', async () => {
  const box = await Sandbox.create();
  // Through a link, so that a fault cannot leave a file in /dev.
  symlinkSync('/dev/null', join(box.out, 'null'));
  const link = `${(await startScripted(file(content))).url}/a`;
  const run = (bytes: Buffer) =>
    box.run('-o', 'null', link, '--checksum', `sha256=${sha256(bytes)}`);
  expect(await run(content)).toMatchObject({ status: 0, stdout: '', stderr: '' });
  const wrong = await run(other);
  expect(wrong).toMatchObject({ status: 1, stdout: '' });
  expect(wrong.stderr).toMatch(/checksum is .* It was not kept/);
  expect(box.files()).toEqual([]);
});

test('never saves a file in place of a device or a pipe', async () => {
  const box = await Sandbox.create();
  execFileSync('mkfifo', [join(box.out, 'pipe')]);
  const { status, stderr } = await box.run('-O', 'pipe', box.serve('a.bin'));
  expect([status, box.files()]).toEqual([2, []]);
  expect(stderr).toContain('Use -o - and redirect');
  for (const out of ['/dev/stdout', '/dev/fd/1']) expect(streamTargetOf(out, '/')).toBe('stdout');
  for (const out of ['/dev/stderr', '/dev/fd/63', '/dev/zero'])
    expect(() => streamTargetOf(out, '/')).toThrow('a device or a pipe');
});
