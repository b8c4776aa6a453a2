import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rangeAround } from '../../renderer/screens/tasks/row-window.ts';

test('the rows asked for cover the screen and little more, however far down it is', () => {
  fc.assert(
    fc.property(fc.nat(1_000_000), fc.nat(80), (first, span) => {
      const { offset, limit } = rangeAround(first, first + span);
      expect(offset).toBeGreaterThanOrEqual(0);
      expect(offset).toBeLessThanOrEqual(first);
      expect(offset + limit).toBeGreaterThan(first + span);
      expect(limit).toBeLessThanOrEqual(span + 100);
    }),
    { seed: 1 },
  );
});
