import { expect, test } from 'vitest';
import { z } from 'zod';
import { lostFields, narrowings } from './differences.ts';

const shape = { mode: z.enum(['a', 'b']), sizes: z.array(z.int().max(9)).nullable() };
const compare = (current: z.ZodType) =>
  narrowings(z.strictObject(shape).toJSONSchema(), current.toJSONSchema(), 'call');

test.each([
  [{}, []],
  [{ mode: z.enum(['a', 'b', 'c']), extra: z.string().optional() }, []],
  [{ mode: z.string(), sizes: z.array(z.number()).nullable() }, []],
  [{ mode: z.enum(['a']) }, ['call.mode no longer takes "b"']],
  [{ extra: z.string() }, ['call.extra is now required']],
  [{ sizes: z.array(z.int().max(9)) }, ['call.sizes no longer takes the type null']],
  [{ sizes: z.array(z.int().max(8)).nullable() }, ['call.sizes[] has a tighter maximum']],
])('a schema is reported only if it refuses released input (%#)', (change, expected) => {
  expect(compare(z.strictObject({ ...shape, ...change }))).toEqual(expected);
});

test('a parameter that is gone is reported', () => {
  expect(compare(z.strictObject({ mode: shape.mode }))).toEqual(['call.sizes is gone']);
});

test('a field that is gone or has another type is reported, and a new one is not', () => {
  const released = [{ id: 1, path: null, error: { code: 'io' } }];
  const current = [{ id: '1', path: 'a', error: {}, extra: 1 }];
  expect(lostFields(released, current)).toEqual([
    '[].id: number',
    '[].error.code',
    '[].error.code: string',
  ]);
});
