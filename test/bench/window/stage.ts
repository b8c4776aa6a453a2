import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { openStore } from '../../../main/engine/core/store/store.ts';
import { NO_GROUP } from '../../../main/engine/core/store/task-record.ts';
import { DEFAULT_QUEUE, PRIORITIES } from '../../../shared/task.ts';

const WORDS = 'report holiday lecture dataset backup podcast invoice release'.split(' ');
const ENDINGS = 'pdf jpg mp4 csv zip mp3 iso'.split(' ');
const MS_BETWEEN_TASKS = 300_000;

/** A year of use: nine in ten are done and in the history, the others paused. */
export function storeTasks(home: string, count: number): void {
  const { tasks, history, sql } = openStore(home);
  for (let index = 0; index < count; index++) {
    const name = `${WORDS[index % WORDS.length]}-${(index * 7919) % count}.${ENDINGS[index % ENDINGS.length]}`;
    const source = `https://files${index % 50}.example.invalid/public/archive/${name}`;
    const [dir, path] = [join(home, 'files'), join(home, 'files', name)];
    const createdAt = Date.now() - (count - index) * MS_BETWEEN_TASKS;
    const place = {
      groupId: NO_GROUP,
      queue: DEFAULT_QUEUE,
      priority: PRIORITIES.indexOf('normal'),
    };
    const task = { kind: 'download', source, name, dir, createdAt, ...place } as const;
    const rest = {
      host: 'example.invalid',
      foregroundRun: 0,
      spec: { urls: [source] },
      options: {},
    };
    const id = tasks.insert({ ...task, ...rest, state: 'paused' }, index);
    if (index % 10 === 0) continue;
    const result = { state: 'done', path, bytes: (index * 104_729) % 1e9 } as const;
    const timingsMs = { waiting: 1200, connecting: 80, transferring: 9000, verifying: 30 };
    tasks.update(id, { ...result, totalBytes: result.bytes, timingsMs });
    history.add({ ...task, ...result, error: null, finishedAt: createdAt });
  }
  sql.close();
}

/** The least that an Electron app can be: one window with one button. */
export async function writeEmptyApp(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true });
  await writeFile(join(folder, 'package.json'), '{ "main": "main.cjs" }');
  await writeFile(join(folder, 'index.html'), '<!doctype html><button>Empty</button>');
  await writeFile(
    join(folder, 'main.cjs'),
    `const { app, BrowserWindow } = require('electron');
    app.setPath('userData', __dirname + '/profile');
    app.whenReady().then(() => {
      const window = new BrowserWindow({ width: 1120, height: 720, show: false });
      window.once('ready-to-show', () => window.show());
      window.loadFile(__dirname + '/index.html');
    });`,
  );
}
