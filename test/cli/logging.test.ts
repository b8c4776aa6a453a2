import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { outcomes, Sandbox } from '../support/cli.ts';
import { expectPrivate } from '../support/files.ts';

test.each(['the command', 'another process'])(
  'the log shows what happened and no secret, when %s runs the engine',
  async (owner) => {
    const box = await Sandbox.create();
    const serve = owner === 'the command' ? undefined : await box.startServe();
    const link = `${box.serve('a.bin').replace('//', '//me:hunter2@')}?token=hunter3`;
    const log = join(box.root, 'sluice.log');
    const header = ['--header', 'X-Private: hunter4'];
    const ended = await box.run('get', '--json', '--verbose', '--log', log, ...header, link);
    expect(outcomes(ended)).toMatchObject([{ state: 'done' }]);
    for (const text of [ended.stderr, readFileSync(log, 'utf8')]) {
      expect(text).toMatch(/Z info Task 1 \(download\): running -> done at 20000 bytes: .*a\.bin/);
      expect(text).not.toContain('hunter');
    }
    expectPrivate(log);
    expect(serve?.output.stderr ?? '').not.toContain('Task 1');
  },
);

test('--log alone appends retries and the failure, and prints no more than usual', async () => {
  const box = await Sandbox.create('location = /busy { return 500; }');
  const log = box.write('sluice.log', 'earlier\n');
  const ended = await box.run('get', '--log', log, '--retries', '1', `${box.nginx.url}/busy`);
  expect(ended.status).toBe(1);
  expect(ended.stderr).not.toContain('->');
  expect(readFileSync(log, 'utf8')).toMatch(
    /^earlier\n.*running -> waiting \(http-status, failure 1\).*retry in \d+ ms.*running -> failed/s,
  );
});

test('a log that cannot be opened stops the command first; one that fills up does not', async () => {
  const box = await Sandbox.create();
  const link = box.serve('a.bin');
  const refused = await box.run('get', '--log', join(box.root, 'missing', 'log'), link);
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining('missing') });
  box.expectOnly();
  const full = await box.run('get', '--log', '/dev/full', link);
  expect(full.status).toBe(0);
  expect(full.stderr.match(/continues without its log/g)).toHaveLength(1);
  box.expectOnly('a.bin');
});
