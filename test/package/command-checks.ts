import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { outcomes, type Sandbox } from '../support/cli.ts';

/** What an installed command must do, however it was installed. */
export async function expectWorkingCommand(box: Sandbox, version: string): Promise<void> {
  expect(await box.run('--version')).toMatchObject({ status: 0, stdout: `sluice ${version}\n` });
  expect(await box.run('get')).toMatchObject({ status: 2 });
  expect(await box.run('get', `${box.nginx.url}/none`)).toMatchObject({ status: 1 });

  const fromInput = box.start(['get', '-i', '-', '-d', 'a']);
  fromInput.child.stdin.end(box.serve('a file.bin'));
  expect(await fromInput.ended).toMatchObject({ status: 0, stderr: '' });
  expect(await box.run('copy', 'a', 'copy')).toMatchObject({ status: 0 });
  expect(box.isRight('copy/a/a file.bin', 'a file.bin')).toBe(true);

  // Watching loads a native module of its own.
  const watch = box.start(['sync', 'a', 'b', '--watch']);
  await expect.poll(() => box.files()).toContain('b/a file.bin');
  box.write('out/a/later.txt', 'later');
  await expect.poll(() => box.files()).toContain('b/later.txt');
  await watch.stop('SIGINT');
  rmSync(join(box.out, 'b/a file.bin'));
  expect(await box.run('sync', 'a', 'b')).toMatchObject({ status: 0 });
  expect(box.isRight('b/a file.bin', 'a file.bin')).toBe(true);

  const getSlowFile = ['get', box.serveSlowly('slow.bin'), '--json'];
  const get = box.start(getSlowFile);
  await box.untilStarted('slow.bin');
  const interrupted = await get.stop('SIGINT');
  expect(interrupted.status).toBe(130);
  expect(outcomes(interrupted)).toMatchObject([{ state: 'paused' }]);
  box.speedUp();
  expect(await box.run(...getSlowFile)).toMatchObject({ status: 0 });
  expect(box.isRight('slow.bin')).toBe(true);
}
