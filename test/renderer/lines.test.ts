import { expect, test } from 'vitest';
import { filledLines } from '../../renderer/dialogs/add/lines.ts';

test('lines keep the number that an editor shows, whatever ends them', () => {
  expect(filledLines('\uFEFFa\r\n\r\n  b \rc\n \n')).toEqual([
    { number: 1, text: 'a' },
    { number: 3, text: 'b' },
    { number: 4, text: 'c' },
  ]);
});
