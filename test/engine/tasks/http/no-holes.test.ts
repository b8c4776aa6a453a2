import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { PartFile } from '../../../../main/base/fs/part-file.ts';
import { TestEngine } from '../../../support/engine.ts';
import { KIB, MIB, seededBytes, sha256, sha256Of } from '../../../support/files.ts';
import { file, rangeStart, startScripted } from '../../../support/scripted-server.ts';

test('on a disk without holes, connections stay close to the first missing byte', async () => {
  const content = seededBytes(12 * MIB);
  const headers = { etag: '"1"' };
  // The FAT driver of the other tests cannot write past the end of a file, and exFAT needs root.
  const spy = vi.spyOn(PartFile.prototype, 'supportsHoles').mockResolvedValue(false);
  onTestFinished(() => spy.mockRestore());
  const sluice = await TestEngine.start({ connections: 3 });
  const server = await startScripted(file(content, { headers, hangAfter: 100 * KIB }));
  const id = await sluice.addOne(`${server.url}/a.bin`);
  await sluice.pauseAfter(id, 290 * KIB);
  expect(Math.max(...server.requests.map(rangeStart))).toBeLessThan(4 * MIB);
  expect(statSync(join(sluice.out, 'a.bin.sluice-part')).size).toBeLessThan(4 * MIB);
  server.script = file(content, { headers });
  await sluice.control('resume', id);
  const { error, path } = await sluice.ended(id);
  expect(error).toBeNull();
  expect(sha256Of(path)).toBe(sha256(content));
});
