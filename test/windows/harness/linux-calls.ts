import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Call, Reply } from './linux-side.ts';
import { skipTest } from './skip-test.ts';

const POLL_MS = 10;
const neverSignalled = new Int32Array(new SharedArrayBuffer(4));

/** A function that runs in `linux-side.ts`. It blocks, since many of the originals are synchronous. */
export function onLinux(target: Call['target']): (...args: unknown[]) => unknown {
  return (...args) => {
    const folder = process.env.SLUICE_LINUX_CALLS ?? skipTest('It needs a Linux server.');
    const path = join(folder, `${randomUUID()}.call`);
    writeFileSync(`${path}.draft`, JSON.stringify({ target, args } satisfies Call));
    renameSync(`${path}.draft`, path);
    while (!existsSync(`${path}.reply`)) Atomics.wait(neverSignalled, 0, 0, POLL_MS);
    const { value, error, isAsync } = JSON.parse(
      readFileSync(`${path}.reply`, 'utf8'),
      revive,
    ) as Reply;
    for (const done of [path, `${path}.reply`]) rmSync(done);
    if (isAsync)
      return error === undefined ? Promise.resolve(value) : Promise.reject(new Error(error));
    if (error !== undefined) throw new Error(error);
    return value;
  };
}

function revive(_: string, value: { $handle?: number } | null): unknown {
  return value?.$handle === undefined ? value : onLinux({ handle: value.$handle });
}
