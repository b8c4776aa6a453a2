import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { LocalLocation } from '../../../../main/engine/backends/local/local-location.ts';
import { BaselineEdits } from '../../../../main/engine/tasks/sync/store/baseline.ts';
import { WorkerPool } from '../../../../main/engine/core/workers/pool.ts';
import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { SIDES, type SyncMode } from '../../../../shared/sync.ts';
import type { Task } from '../../../../shared/task.ts';
import { seededRandom, tempFolder } from '../../../support/files.ts';
import { keptVersions, SyncedFolders, visibleTree } from '../../../support/synced-folders.ts';
import { byTier } from '../../../support/tier.ts';

/** `SLUICE_HISTORIES=10000` runs more, and `SLUICE_HISTORIES=7-7` only the one with that seed. */
const range = (process.env.SLUICE_HISTORIES ?? byTier({ usual: '40', extended: '300' }))
  .split('-')
  .map(Number);
const [FIRST, LAST] = (range.length === 1 ? [1, ...range] : range) as [number, number];
const PER_TEST = 50;
/** Few names, so that the sides often meet, and a name is now a file and now a folder. */
const NAMES = ['a', 'b', 'c', 'd.txt'];

/**
 * Makes a run die as a killed one does: from some call on, nothing more reaches the disk, and the
 * baseline may or may not have been stored.
 */
function installCrashes() {
  const crash = { callsLeft: Infinity, losesState: false };
  const failWhenDead = (prototype: object, name: string): void => {
    const target = prototype as Record<string, (...args: unknown[]) => unknown>;
    const original = target[name];
    vi.spyOn(target, name).mockImplementation(function (this: unknown, ...args) {
      if (--crash.callsLeft >= 0) return original?.apply(this, args);
      return Promise.reject(
        new SluiceError('worker-crashed', msg('verbatim', { text: 'The run died here.' })),
      );
    });
  };
  for (const name of ['move', 'makeFolder', 'makeLink', 'remove', 'stampFolder'])
    failWhenDead(LocalLocation.prototype, name);
  failWhenDead(WorkerPool.prototype, 'run');
  const { store } = BaselineEdits.prototype;
  vi.spyOn(BaselineEdits.prototype, 'store').mockImplementation(function* (
    this: BaselineEdits,
    except,
  ) {
    if (!crash.losesState) yield* store.call(this, except);
  });
  onTestFinished(() => void vi.restoreAllMocks());
  return crash;
}

/** One random edit, rename or deletion. Every content is written only once. */
function meddle(root: string, random: () => number, content: string): void {
  const pick = <Item>(items: readonly Item[]): Item =>
    items[Math.floor(random() * items.length)] as Item;
  const existing = readdirSync(root, { recursive: true, encoding: 'utf8' })
    .filter((path) => !path.startsWith('.sluice'))
    .sort();
  const fresh = join(root, ...Array.from({ length: pick([1, 1, 2, 2, 3]) }, () => pick(NAMES)));
  const old = existing.length > 0 ? join(root, pick(existing)) : fresh;
  const makeRoom = (path: string): string => {
    for (let folder = dirname(path); folder !== root; folder = dirname(folder))
      if (existing.includes(folder.slice(root.length + 1)) && !lstatSync(folder).isDirectory())
        rmSync(folder);
    mkdirSync(dirname(path), { recursive: true });
    rmSync(path, { recursive: true, force: true });
    return path;
  };
  const isFile = lstatSync(old, { throwIfNoEntry: false })?.isFile();
  const roll = random();
  if (roll < 0.3) writeFileSync(makeRoom(fresh), content);
  else if (roll < 0.55) writeFileSync(isFile ? old : makeRoom(old), content);
  else if (roll < 0.72) rmSync(old, { recursive: true, force: true });
  else if (roll < 0.77) mkdirSync(makeRoom(fresh));
  else if (roll < 0.82) symlinkSync(content, makeRoom(fresh));
  else if (!`${old}/`.startsWith(`${fresh}/`) && !fresh.startsWith(`${old}/`))
    renameSync(old, makeRoom(fresh));
}

function contentsOf(root: string): string[] {
  return existsSync(root) ? Object.values(visibleTree(root)) : [];
}

function foldersOf(root: string): string[] {
  return readdirSync(root, { recursive: true, encoding: 'utf8' })
    .filter((path) => !path.startsWith('.sluice') && lstatSync(join(root, path)).isDirectory())
    .sort();
}

async function playHistory(
  pair: SyncedFolders,
  seed: number,
  crash: ReturnType<typeof installCrashes>,
) {
  const random = seededRandom(seed);
  const mode: SyncMode = seed % 5 === 0 ? 'mirror' : 'two-way';
  const root = tempFolder();
  pair.setup = { ...pair.setup, mode, left: join(root, 'left'), right: join(root, 'right') };
  for (const side of SIDES) mkdirSync(pair[side]);
  /** Contents that both sides have had. Any other is an edit that nobody has seen yet. */
  const shared = new Set<string>();
  let written = 0;

  async function run(): Promise<Task> {
    const before = SIDES.map((side) => contentsOf(pair[side]));
    const source = visibleTree(pair.left);
    const ended = new Promise<Task>((resolve) => {
      const stop = pair.sluice.engine.on(
        'tasks.ended',
        ([task]) => (stop(), resolve(task as Task)),
      );
    });
    await pair.start({ allowMassDelete: true });
    const task = await ended;
    const [left = [], right = []] = SIDES.map((side) => contentsOf(pair[side]));
    for (const [index, side] of SIDES.entries()) {
      const kept = keptVersions(pair[side]).map((line) => line.slice(line.indexOf(': ') + 2));
      const held = [...contentsOf(pair[side]), ...kept];
      expect(
        before[index]?.filter((content) => !held.includes(content)),
        'destroyed',
      ).toEqual([]);
    }
    const unseen = before.flat().filter((content) => !shared.has(content));
    const dropped = unseen.filter((content) => !left.includes(content) && !right.includes(content));
    if (mode === 'two-way') expect(dropped, 'edits that only versions have').toEqual([]);
    else expect(visibleTree(pair.left), 'the source').toEqual(source);
    for (const content of left) if (right.includes(content)) shared.add(content);
    return task;
  }

  for (let round = 0, rounds = 2 + Math.floor(random() * 4); round < rounds; round++) {
    for (let edits = 1 + Math.floor(random() * 7); edits > 0; edits--) {
      const side = random() < 0.5 ? 'left' : 'right';
      // Lengths repeat, so that many edits keep a file's size.
      meddle(pair[side], random, `#${++written}`.padEnd(4 + Math.floor(random() * 2), '.'));
    }
    const crashes = round < rounds - 1 && random() < 0.5;
    if (crashes)
      Object.assign(crash, {
        callsLeft: 2 + Math.floor(random() * 22),
        losesState: random() < 0.5,
      });
    const { error } = await run();
    Object.assign(crash, { callsLeft: Infinity, losesState: false });
    expect(error?.code === 'worker-crashed' && crashes ? null : error).toBeNull();
    if (crashes) continue;
    expect(visibleTree(pair.right)).toEqual(visibleTree(pair.left));
    expect(foldersOf(pair.right)).toEqual(foldersOf(pair.left));
  }
  expect(await run()).toMatchObject({ state: 'done', notice: 'Already in sync.' });
  rmSync(root, { recursive: true });
}

const starts = Array.from(
  { length: Math.ceil((LAST - FIRST + 1) / PER_TEST) },
  (_, index) => FIRST + index * PER_TEST,
);

test.for(starts)(
  'random histories from seed %i converge and lose nothing',
  { timeout: 600_000 },
  async (start) => {
    const pair = await SyncedFolders.create({});
    const crash = installCrashes();
    for (let seed = start; seed < start + PER_TEST && seed <= LAST; seed++) {
      await playHistory(pair, seed, crash).catch((error: unknown) => {
        (error as Error).message = `Seed ${seed}: ${(error as Error).message}`;
        throw error;
      });
    }
  },
);
