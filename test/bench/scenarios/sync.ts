import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { sluice } from '../contenders.ts';
import { KIB, writePayload } from '../payloads.ts';
import type { Row } from '../scenario.ts';

const FILES_PER_FOLDER = 100;

function writeSource(dir: string, files: number): Map<string, string> {
  const expected = new Map<string, string>();
  for (let index = 0; index < files; index++) {
    const folderIndex = Math.floor(index / FILES_PER_FOLDER);
    const folder = `part-${Math.floor(folderIndex / 50)}/folder-${folderIndex}`;
    if (index % FILES_PER_FOLDER === 0) mkdirSync(join(dir, folder), { recursive: true });
    const name = `${folder}/file-${index}.bin`;
    expected.set(name, writePayload(dir, name, 4 * KIB));
  }
  return expected;
}

function syncRow(files: number, repeated: boolean): Row {
  const what = repeated ? 'Sync with nothing changed' : 'First sync';
  return {
    name: `sync-${repeated ? 'same' : 'first'}-${files / 1000}k`,
    title: `${what}, ${files.toLocaleString('en')} files of 4 KiB`,
    maxRounds: files > 100_000 ? 1 : undefined,
    prepare: ({ dir }) =>
      Promise.resolve({
        repeated,
        expected: writeSource(dir, files),
        contenders: [
          sluice('sync', dir, '.', '--mode', 'mirror'),
          { name: 'rsync', command: ['rsync', '--archive', '--delete', `${dir}/`, '.'] },
          { name: 'rclone', command: ['rclone', 'sync', '--config=', '--quiet', dir, '.'] },
        ],
      }),
  };
}

export const syncRows: Row[] = [50_000, 500_000].flatMap((files) => [
  syncRow(files, false),
  syncRow(files, true),
]);
