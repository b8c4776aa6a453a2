import { mkdirSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { sluice } from '../contenders.ts';
import { KIB, writePayload } from '../payloads.ts';
import type { Row } from '../scenario.ts';

const FILES_PER_FOLDER = 100;

export function writeSource(dir: string, files: number): Map<string, string> {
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

const editedRow: Row = {
  name: 'sync-edited-50k',
  title: 'Sync with 1% of 50,000 files edited and 1% deleted, keeping the old ones',
  prepare(stage) {
    const [source, aside] = [join(stage.dir, 'source'), join(stage.dir, 'aside')];
    const expected = writeSource(source, 50_000);
    const touched = [...expected].filter((_, index) => index % 50 === 0);
    const change = (): void => {
      for (const [index, [name]] of touched.entries()) {
        mkdirSync(dirname(join(aside, name)), { recursive: true });
        renameSync(join(source, name), join(aside, name));
        expected.delete(name);
        if (index % 2 === 0) expected.set(name, writePayload(source, name, 5 * KIB));
      }
    };
    const restore = (): void => {
      for (const [name, sha256] of touched) {
        renameSync(join(aside, name), join(source, name));
        expected.set(name, sha256);
      }
    };
    const rsync = ['rsync', '--archive', '--delete', '--backup', '--backup-dir=../kept'];
    const contenders = [
      sluice('sync', source, '.', '--mode', 'mirror'),
      { name: 'rsync', command: [...rsync, `${source}/`, '.'] },
    ];
    return Promise.resolve({ repeated: true, expected, change, restore, contenders });
  },
};

export const syncRows: Row[] = [syncRow(50_000, false), syncRow(50_000, true), editedRow];
export const largeSyncRows: Row[] = [syncRow(500_000, false), syncRow(500_000, true)];
