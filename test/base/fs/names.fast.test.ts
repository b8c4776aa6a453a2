import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { adaptName, requireRelativeName } from '../../../main/base/fs/file-names.ts';
import { canHoldName, nameKey } from '../../../main/base/fs/name-rules.ts';
import { expandWildcards, matchesWildcard } from '../../../main/base/fs/wildcards.ts';
import { tempFolder, writeTree } from '../../support/files.ts';

const NTFS = { foldsCase: true, windowsNames: true };
const APFS = { foldsCase: true, foldsUnicode: true };

test.each([
  ['Data.bin', 'data.bin', {}, false],
  ['Data.bin', 'data.bin', NTFS, true],
  ['ÉTÉ', 'été', NTFS, true],
  ['ΟΔΟΣ', 'οδοσ', NTFS, true],
  ['end. .', 'end', NTFS, true],
  ['end.', 'end', APFS, false],
  ['caf\u00e9', 'cafe\u0301', APFS, true],
  ['caf\u00e9', 'cafe\u0301', NTFS, false],
  ['Maße', 'Masse', APFS, true],
  ['Maße', 'Masse', NTFS, false],
])('%j and %j under %j are one name: %s', (a, b, rules, isOne) => {
  expect(nameKey(a, rules) === nameKey(b, rules)).toBe(isOne);
});

test.each([
  ['Film: Part 2.mkv', 'Film_ Part 2.mkv'],
  ['nul.txt', '_nul.txt'],
  ['COM¹', '_COM¹'],
  ['end. ', 'end'],
  ['...', '_'],
  ['a\\b\n', 'a_b_'],
  ['.bashrc', '.bashrc'],
])('%j becomes %j on a Windows disk, and stays on others', (name, adapted) => {
  expect([adaptName(name, NTFS), adaptName(name, APFS)]).toEqual([adapted, name]);
});

test('Windows can hold every adapted name', () => {
  const piece = fc.constantFrom('nul', 'con', '.', ' ', ':', '?', 'a', '\t', '\udc80', 'é', '😀');
  fc.assert(
    fc.property(fc.array(piece, { minLength: 1 }), (pieces) =>
      canHoldName(adaptName(pieces.join(''), NTFS), NTFS),
    ),
    { seed: 1, numRuns: 500 },
  );
});

test('on Windows a typed name names no stream, drive or device', () => {
  expect(requireRelativeName('aux/Film: 2.mkv', 'win32')).toBe('_aux\\Film_ 2.mkv');
  expect(requireRelativeName('C:secret', 'win32')).toBe('C_secret');
  expect(requireRelativeName('aux/Film: 2.mkv', 'linux')).toBe('aux/Film: 2.mkv');
  for (const name of ['..\\x', 'C:\\x', '\\\\nas\\x', 'a\\', 'a:b\\..\\..\\x'])
    expect(() => requireRelativeName(name, 'win32'), name).toThrow('not a file name');
});

test('wildcards match as in cmd.exe', () => {
  const root = writeTree(tempFolder(), {
    'a/1.TXT': '',
    'a/[2].txt': '',
    'a/x': '',
    'b/3.txt': '',
  });
  const expand = (pattern: string) => expandWildcards(join(root, pattern));
  const paths = (...names: string[]) => names.map((name) => join(root, name));
  expect(expand('a/*.txt')).toEqual(paths('a/1.TXT', 'a/[2].txt'));
  expect(expand('a/*.*')).toEqual(paths('a/1.TXT', 'a/[2].txt', 'a/x'));
  expect(expand('*/?.txt')).toEqual(paths('a/1.TXT', 'b/3.txt'));
  expect(expand('*/x')).toEqual(paths('a/x'));
  expect(expand('missing/*')).toEqual([]);
  expect(matchesWildcard('a'.repeat(200), `${'*a'.repeat(50)}b`)).toBe(false);
});
