import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PartFile } from '../../../main/base/fs/part-file.ts';
import { RangeSet } from '../../../main/base/fs/range-set.ts';
import { KIB, MIB, tempFolder } from '../../support/files.ts';

test('holds a writer back before a few megabytes wait for the disk', async () => {
  const part = new PartFile(join(tempFolder(), 'part'));
  const chunk = Buffer.alloc(64 * KIB);
  // No write can complete during this loop, as with a disk that has stalled.
  let position = 0;
  while (!part.write(position, chunk) && position < 64 * MIB) position += chunk.length;
  expect(position).toBeLessThan(4 * MIB);
  expect(await part.flush()).toEqual([{ start: 0, end: position + chunk.length }]);
  await part.close();
});

test('a set of ranges agrees with a set of single bytes', () => {
  const change = fc.tuple(fc.boolean(), fc.nat(60), fc.nat(60));
  fc.assert(
    fc.property(fc.array(change), (changes) => {
      const ranges = new RangeSet();
      const bytes = Array.from({ length: 60 }, () => '0');
      for (const [adds, start, end] of changes) {
        ranges[adds ? 'add' : 'remove'](start, end);
        bytes.fill(adds ? '1' : '0', start, end);
      }
      const runs = (pattern: RegExp) =>
        [...bytes.join('').matchAll(pattern)].map((run) => ({
          start: run.index,
          end: run.index + run[0].length,
        }));
      expect(ranges.list()).toEqual(runs(/1+/g));
      expect(ranges.gaps(60)).toEqual(runs(/0+/g));
    }),
    { seed: 1, numRuns: 500 },
  );
});
