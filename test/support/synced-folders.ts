import { existsSync, lstatSync, mkdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import type { RunOptions } from '../../shared/api/sync.ts';
import { DEFAULT_SETUP, type PlanRow, type SyncSetup } from '../../shared/sync.ts';
import type { Task } from '../../shared/task.ts';
import { TestEngine } from './engine.ts';
import { readTree, tempFolder, writeTree } from './files.ts';

type Files = Parameters<typeof writeTree>[1];

/** What the user sees in a synced folder. */
export function visibleTree(root: string): Record<string, string> {
  const entries = Object.entries(readTree(root));
  return Object.fromEntries(entries.filter(([path]) => !path.startsWith('.sluice/')));
}

/** `path: content` for every kept version, in sorted order. */
export function keptVersions(root: string): string[] {
  const folder = join(root, '.sluice/versions');
  return Object.entries(existsSync(folder) ? readTree(folder) : {})
    .map(([path, content]) => `${path.slice(path.indexOf('/') + 1)}: ${content}`)
    .sort();
}

export function setTime(path: string, mtimeMs: number): void {
  utimesSync(path, new Date(), mtimeMs / 1000);
}

export function inodeOf(...names: string[]): number {
  return lstatSync(join(...names)).ino;
}

/** Two real folders and an engine that syncs them, for one test. */
export class SyncedFolders {
  readonly sluice: TestEngine;
  setup: SyncSetup;

  private constructor(sluice: TestEngine, setup: SyncSetup) {
    this.sluice = sluice;
    this.setup = setup;
  }

  static async create(setup: Partial<SyncSetup>, left: Files = {}, right: Files = {}) {
    const root = tempFolder();
    const folders = { left: join(root, 'left'), right: join(root, 'right') };
    for (const folder of Object.values(folders)) mkdirSync(folder);
    const pair = new SyncedFolders(await TestEngine.start(), {
      ...DEFAULT_SETUP,
      ...folders,
      ...setup,
    });
    writeTree(pair.left, left);
    writeTree(pair.right, right);
    return pair;
  }

  /** With a first run behind it. */
  static async synced(setup: Partial<SyncSetup>, files: Files): Promise<SyncedFolders> {
    const pair = await SyncedFolders.create(setup, files);
    await pair.sync();
    return pair;
  }

  get left(): string {
    return this.setup.left;
  }

  get right(): string {
    return this.setup.right;
  }

  get folders() {
    return { left: this.left, right: this.right };
  }

  async start(options: RunOptions = {}, speedLimit?: number): Promise<number> {
    const { ids } = await this.sluice.call('sync.add', { setup: this.setup, options, speedLimit });
    return ids[0] as number;
  }

  async run(options?: RunOptions): Promise<Task> {
    return this.sluice.ended(await this.start(options));
  }

  /** Runs, expects success, and returns the summary. */
  async sync(options?: RunOptions): Promise<string | null> {
    const { error, state, notice } = await this.run(options);
    expect({ error, state }).toEqual({ error: null, state: 'done' });
    return notice;
  }

  async preview(): Promise<PlanRow[]> {
    await this.sluice.call('sync.preview', { previewId: 'test', setup: this.setup });
    return this.sluice.call('sync.previewRows', { previewId: 'test', offset: 0, limit: 5000 });
  }

  runs() {
    return this.sluice.call('sync.runs', { folders: this.folders });
  }

  async undoLatest(): Promise<Task> {
    const [run] = await this.runs();
    const { ids } = await this.sluice.call('sync.undo', { runId: run?.id ?? 0 });
    return this.sluice.ended(ids[0] as number);
  }

  /** Both sides hold exactly these files, and a further run does nothing. */
  async expectSettled(files: Record<string, string>): Promise<void> {
    expect(visibleTree(this.left)).toEqual(files);
    expect(visibleTree(this.right)).toEqual(files);
    expect(await this.sync()).toBe('Already in sync.');
  }
}
