import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { openEngine, type Engine } from '../../main/engine/engine.ts';
import type { DownloadItem, DownloadRequest } from '../../shared/api/downloads.ts';
import type { Selection, TaskAction } from '../../shared/api/tasks.ts';
import type { Settings } from '../../shared/settings.ts';
import type { Task } from '../../shared/task.ts';
import { tempFolder } from './files.ts';

/** A real engine in this process, with a data folder and a download folder, for one test. */
export class TestEngine {
  readonly home: string;
  readonly out: string;
  engine!: Engine;

  private constructor(root: string) {
    this.home = join(root, 'home');
    this.out = join(root, 'out');
  }

  /** Tasks are not retried unless the settings say so. */
  static async start(settings: Partial<Settings> = {}): Promise<TestEngine> {
    const sluice = new TestEngine(tempFolder());
    mkdirSync(sluice.out);
    await sluice.restart();
    onTestFinished(() => sluice.engine.close());
    const retry = { backoff: 'fixed', retries: 0, waitMs: 0 } as const;
    await sluice.set({ downloadDir: sluice.out, retry, ...settings });
    return sluice;
  }

  call: Engine['call'] = (name, params) => this.engine.call(name, params);

  async restart(): Promise<void> {
    await this.engine?.close();
    this.engine = await openEngine({ home: this.home, runs: 'everything' });
  }

  async set(settings: Partial<Settings>): Promise<void> {
    await this.call('settings.update', settings);
  }

  async add(
    items: (string | DownloadItem)[],
    request: Partial<DownloadRequest> = {},
  ): Promise<number[]> {
    const added = await this.call('downloads.add', {
      items: items.map((item) => (typeof item === 'string' ? { url: item } : item)),
      ...request,
    });
    expect(added.rejected).toEqual([]);
    return added.ids;
  }

  async addOne(
    item: string | DownloadItem,
    request: Partial<DownloadRequest> = {},
  ): Promise<number> {
    return (await this.add([item], request))[0] as number;
  }

  /** Adds one download and returns it as it ended. */
  async download(
    item: string | DownloadItem,
    request: Partial<DownloadRequest> = {},
  ): Promise<Task> {
    return this.ended(await this.addOne(item, request));
  }

  async control(action: TaskAction, which: number | Selection = {}): Promise<number> {
    const selection = typeof which === 'number' ? { ids: [which] } : which;
    return (await this.call('tasks.control', { action, selection })).changed;
  }

  async task(id: number): Promise<Task> {
    return (await this.call('tasks.details', { id })).task;
  }

  async tasks(selection: Selection = {}): Promise<Task[]> {
    return (await this.call('tasks.list', { selection, offset: 0, limit: 5000 })).tasks;
  }

  async counts() {
    return (await this.call('queue.summary', {})).counts;
  }

  async until(id: number, holds: (task: Task) => boolean): Promise<Task> {
    let task!: Task;
    await expect
      .poll(async () => (task = await this.task(id)), { interval: 5, timeout: 60_000 })
      .toSatisfy(holds);
    return task;
  }

  ended(id: number): Promise<Task> {
    return this.until(id, ({ state }) => state !== 'waiting' && state !== 'running');
  }

  /** Pauses a task once it has this many bytes, and returns it. */
  async pauseAfter(id: number, bytes: number): Promise<Task> {
    await this.until(id, (task) => task.bytes >= bytes);
    await this.control('pause', id);
    return this.task(id);
  }

  async idle(): Promise<void> {
    await expect
      .poll(() => this.counts(), { timeout: 110_000 })
      .toMatchObject({ waiting: 0, running: 0 });
  }
}
