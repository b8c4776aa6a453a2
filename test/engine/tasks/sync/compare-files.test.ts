import { symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { diffTexts } from '../../../../main/engine/tasks/sync/compare/text-diff.ts';
import { COMPARE_LIMITS, type PairFile } from '../../../../shared/sync-views.ts';
import { SyncedFolders } from '../../../support/synced-folders.ts';

const { signal } = new AbortController();

async function savedPair() {
  const pair = await SyncedFolders.create({});
  const draft = { name: 'Pair', setup: pair.setup, schedule: null, watch: false };
  const { id: pairId } = await pair.sluice.call('sync.savePair', draft);
  const compare = (file: Omit<PairFile, 'side'>) =>
    pair.sluice.call('sync.compareFiles', {
      pairId,
      files: [
        { side: 'left', ...file },
        { side: 'right', ...file },
      ],
    });
  const compareBytes = (left: Buffer | string, right: Buffer | string) => {
    writeFileSync(join(pair.left, 'f'), left);
    writeFileSync(join(pair.right, 'f'), right);
    return compare({ path: 'f' });
  };
  return { pair, compare, compareBytes };
}

test('text is compared whatever its encoding and line endings', async () => {
  const { compareBytes } = await savedPair();
  const text = 'Grüße\r\nold\r\n';
  const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');
  const encoded = [
    utf16,
    Buffer.from(utf16).swap16(),
    Buffer.from(text, 'latin1'),
    `\ufeff${text}`,
  ];
  for (const bytes of encoded) {
    expect((await compareBytes(bytes, 'Grüße\nnew')).content).toMatchObject({
      rows: [
        { type: 'same', lines: [{ text: 'Grüße' }, { text: 'Grüße' }] },
        { type: 'changed', lines: [{ text: 'old' }, { text: 'new' }] },
      ],
    });
  }
});

test('binary files, images and files over the limits are told apart', async () => {
  const { pair, compare, compareBytes } = await savedPair();
  expect(await compareBytes(Buffer.alloc(9), Buffer.alloc(9))).toMatchObject({
    isIdentical: true,
    content: { type: 'binary' },
  });
  const large = Buffer.alloc(COMPARE_LIMITS.textBytes + 1, 'x');
  expect((await compareBytes(large, 'x')).content.type).toBe('too-large');
  large.write('ffd8ff', 'hex');
  expect((await compareBytes(large, large)).content.type).toBe('images');
  truncateSync(join(pair.left, 'f'), COMPARE_LIMITS.imageBytes + 1);
  expect((await compare({ path: 'f' })).content.type).toBe('too-large');
});

test('nothing outside the pair is read, by a path or through a link', async () => {
  const { pair, compare } = await savedPair();
  const outer = join(pair.left, '..');
  writeFileSync(join(outer, 'private'), 'private');
  symlinkSync(outer, join(pair.left, 'up'));
  symlinkSync(join(outer, 'private'), join(pair.left, 'link'));
  const paths = [
    '../private',
    'a/../../private',
    '..\\private',
    join(outer, 'private'),
    'up/private',
    '',
  ];
  for (const path of paths) await expect(compare({ path })).rejects.toThrow('is not inside');
  await expect(compare({ path: 'private', batch: '../../..' })).rejects.toThrow('is not inside');
  expect((await compare({ path: 'link' })).content).toEqual({ type: 'not-files' });
  await expect(compare({ path: 'a/b' })).rejects.toThrow('a/b no longer exists');
});

test('a diff accounts for every line of both texts, in order', async () => {
  const lines = fc.array(fc.constantFrom('a', 'a', 'a', 'a', 'b', ''), {
    maxLength: 30,
    size: 'max',
  });
  const property = fc.asyncProperty(lines, lines, async (...texts) => {
    const [a = '', b = ''] = texts.map((text) => text.map((line) => `${line}\n`).join(''));
    const { rows } = await diffTexts(a, b, signal);
    for (const side of [0, 1] as const) {
      let number = 0;
      for (const row of rows) {
        if (row.type === 'gap') number += row.count;
        else if (row.lines[side])
          expect(row.lines[side]).toEqual({ text: texts[side][number], number: ++number });
        if (row.type === 'same') expect(row.lines[0]?.text).toBe(row.lines[1]?.text);
      }
      expect(number).toBe(texts[side].length);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test('a long rewrite is counted in full and shown up to the limit', async () => {
  const text = (word: string) => Array.from({ length: 9000 }, (_, n) => word + n).join('\n');
  const diff = await diffTexts(text('old'), text('new'), signal);
  expect(diff).toMatchObject({
    removed: 9000,
    added: 9000,
    isTruncated: true,
    isApproximate: false,
  });
  expect(diff.rows).toHaveLength(COMPARE_LIMITS.rows);
});
