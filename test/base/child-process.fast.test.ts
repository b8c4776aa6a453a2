import { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { exec, runProgram, spawn } from '../../main/base/child-process.ts';

test('every way to start a program asks Windows to hide its console', async () => {
  // Node passes the final options of every child through this method.
  const started = vi.spyOn(ChildProcess.prototype, 'spawn');
  onTestFinished(() => started.mockRestore());

  await once(spawn(process.execPath, ['--version'], { stdio: 'ignore' }), 'exit');
  expect((await runProgram(process.execPath, ['--version'])).stdout.trim()).toBe(process.version);
  await new Promise((resolve) => exec('exit 0', {}, resolve));
  await once(spawn(process.execPath, ['--version'], { windowsHide: false }), 'exit');

  const hidden = started.mock.calls.map(([options]) => options.windowsHide);
  expect(hidden).toEqual([true, true, true, false]);
});
