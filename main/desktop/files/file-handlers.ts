import { access } from 'node:fs/promises';
import { dirname } from 'node:path';
import { clipboard, shell } from 'electron';
import type { Handlers } from '../../../shared/api/method.ts';
import type { fileMethods, SavedFile } from '../../../shared/desktop/files.ts';
import { messageOf, SluiceError, toErrorInfo, type ErrorInfo } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { isDownload, type HistoryEntry } from '../../../shared/task.ts';
import type { Desktop } from '../desktop.ts';
import { freeSpace } from './free-space.ts';

type Saved = Pick<HistoryEntry, 'kind' | 'state' | 'name' | 'path'> & { dir: string | null };

export function fileHandlers({ engine }: Desktop): Handlers<typeof fileMethods> {
  async function find(file: SavedFile): Promise<Saved> {
    if ('id' in file) return (await engine.call('tasks.details', file)).task;
    const entry = await engine.call('history.get', { id: file.historyId });
    if (!entry) throw new SluiceError('unknown-item', msg('files.notInHistory'));
    return { ...entry, dir: entry.path && dirname(entry.path) };
  }

  async function trash(id: number): Promise<void> {
    const { kind, state, name, path } = await find({ id });
    // A copy may have merged into a folder that holds other files too.
    if (!isDownload(kind) || state !== 'done' || path === null) {
      throw new SluiceError('invalid-input', msg('files.notDownload', { name }));
    }
    if (!(await exists(path))) return;
    await shell.trashItem(path).catch((cause: unknown) => {
      const message = msg('files.notTrashed', { name, reason: messageOf(cause) });
      throw new SluiceError('io', message, { cause });
    });
  }

  return {
    async 'files.open'(file) {
      const { state, name, path } = await find(file);
      if (state !== 'done')
        throw new SluiceError('invalid-input', msg('files.notFinished', { name }));
      if (path === null || !(await exists(path))) {
        throw new SluiceError('not-found', msg('files.gone', { name }));
      }
      const problem = await shell.openPath(path);
      if (problem) throw new SluiceError('io', msg('files.notOpened', { name, reason: problem }));
    },

    async 'files.showInFolder'(file) {
      const { name, path, dir } = await find(file);
      if (path !== null && (await exists(path))) return shell.showItemInFolder(path);
      // An unfinished file is not under its final name yet, so its folder is opened instead.
      if (dir === null || !(await exists(dir))) {
        throw new SluiceError('folder-missing', msg('files.folderGone', { name }));
      }
      const problem = await shell.openPath(dir);
      if (problem)
        throw new SluiceError('io', msg('files.notOpened', { name: dir, reason: problem }));
    },

    async 'files.trash'({ ids }) {
      const gone: number[] = [];
      let failure: ErrorInfo | null = null;
      for (const id of ids) {
        await trash(id).then(
          () => gone.push(id),
          (error: unknown) => (failure ??= toErrorInfo(error)),
        );
      }
      return { gone, failure };
    },

    'files.freeSpace': ({ dir }) => freeSpace(dir),
    'files.copyText': ({ text }) => clipboard.writeText(text),
  };
}

function exists(path: string): Promise<boolean> {
  return access(path).then(
    () => true,
    () => false,
  );
}
