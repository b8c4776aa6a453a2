import { SluiceError } from '../../../shared/errors.ts';
import { formatBytes } from '../../../shared/format.ts';
import { msg } from '../../../shared/messages/message.ts';
import type { FileVersion } from '../../../shared/sync.ts';
import { defineCommand } from '../command.ts';
import { EXIT } from '../exit-status.ts';
import { text } from '../option-values.ts';
import { flag, single } from '../options.ts';
import { printLine } from '../output/streams.ts';
import { isTypedAs, literalStart, pathText } from '../sync/path-text.ts';
import { printPages } from '../sync/printing.ts';
import { FOLDER_OPERANDS, foldersOf } from '../sync/setup-options.ts';
import { withEngine } from '../with-engine.ts';

function describe({ batch, side, size, path }: FileVersion): string {
  return `${batch}  ${side === 'left' ? 'A' : 'B'}  ${formatBytes(size).padStart(8)}  ${pathText(path)}`;
}

export const command = defineCommand({
  summary: 'List and restore the files that syncs replaced or deleted',
  operands: FOLDER_OPERANDS,
  details:
    'Each line has the batch, which is named after its time, the side, the size and the path.',
  options: {
    search: single('TEXT', text, 'Only paths that contain this'),
    restore: single('PATH', text, 'Put the latest version of this path back'),
    batch: single('BATCH', text, 'With --restore: the version in this batch instead'),
    json: flag('Print one line of JSON for each version'),
  },

  run: ({ restore, batch, json, search = literalStart(restore ?? '') }, operands) =>
    withEngine(async (engine) => {
      const folders = await foldersOf(engine, operands);
      const pageAt = async (page: { offset: number; limit: number }): Promise<FileVersion[]> =>
        (await engine.call('sync.versions', { ...folders, search, ...page })).versions;
      if (restore === undefined) {
        await printPages(pageAt, json ? 'json' : describe);
        return EXIT.done;
      }
      const isWanted = (version: FileVersion): boolean =>
        isTypedAs(version.path, restore) && version.batch === (batch ?? version.batch);
      for (
        let offset = 0, page;
        (page = await pageAt({ offset, limit: 5000 })).length > 0;
        offset += 5000
      ) {
        const version = page.find(isWanted);
        if (!version) continue;
        const { side, path } = version;
        await engine.call('sync.restore', { ...folders, side, batch: version.batch, path });
        printLine(`Restored ${pathText(path)} in ${side === 'left' ? 'A' : 'B'}.`);
        return EXIT.done;
      }
      throw new SluiceError('unknown-item', msg('sync.versions.notKept', { path: restore }));
    }),
});
