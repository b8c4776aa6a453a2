import { expect, test } from 'vitest';
import { filledLines, lastPartOf } from '../../renderer/dialogs/add/lines.ts';

test('lines keep the number that an editor shows, whatever ends them', () => {
  expect(filledLines('\uFEFFa\r\n\r\n  b \rc\n \n')).toEqual([
    { number: 1, text: 'a' },
    { number: 3, text: 'b' },
    { number: 4, text: 'c' },
  ]);
});

test('the last part of a link or path is its name, and never a password', () => {
  expect(lastPartOf('https://host/a/my%20file.zip?b=c/d')).toBe('my file.zip');
  expect(lastPartOf('https://host/100%.zip')).toBe('100%.zip');
  expect(lastPartOf('https://me:secret@host/')).toBe('host');
  expect(lastPartOf('C:\\lists\\a.txt')).toBe('a.txt');
});
