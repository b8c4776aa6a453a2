import type { RunOptions } from '../../../../../shared/api/sync.ts';
import {
  both,
  DEFAULT_SETUP,
  SIDES,
  type Side,
  type SyncMode,
} from '../../../../../shared/sync.ts';
import { seededRandom } from '../../../../support/files.ts';
import {
  checkExact,
  checkFilesStayed,
  checkModes,
  checkNothingGone,
  checkSameTree,
  treeOf,
  Violation,
  type Snapshot,
} from './checks.ts';
import { MemoryDisk, type Nodes } from './memory-disk.ts';
import { pick, User, visiblePaths } from './user.ts';
import { World, type Fault, type RunResult, type Victim } from './world.ts';

export const FOLDERS = { left: '/left', right: '/right' };
const FAULTS = [
  'none',
  'kill',
  'power cut',
  'unplug',
  'short listing',
  'full',
  'denied',
  'rollback',
] as const;
type FaultKind = (typeof FAULTS)[number];

/** A random series of edits, faulty runs and undos, with the checks after each. */
export class History {
  readonly world: World;
  readonly user: User;

  readonly #random: () => number;
  readonly #mode: SyncMode;
  readonly #backups = both((): Nodes[] => []);
  /** Contents that a fault of this run destroyed. All of them, for a side that was rolled back. */
  #destroyed = both((): string[] | 'all' => []);
  #hasSynced = false;
  #lastOperations = 60;

  constructor(seed: number) {
    const random = (this.#random = seededRandom(seed));
    this.#mode = pick(random, ['two-way', 'two-way', 'two-way', 'mirror', 'mirror', 'update']);
    const isLocal = random() < 0.6;
    this.world = new World(
      { left: new MemoryDisk(true), right: new MemoryDisk(random() < 0.7) },
      isLocal,
    );
    const hidesEdits = isLocal && this.#mode === 'two-way' && random() < 0.5;
    this.user = new User(random, hidesEdits ? 'hidden edits' : 'chmod');
  }

  async play(): Promise<void> {
    for (let round = 0, rounds = 3 + Math.floor(this.#random() * 2); round < rounds; round++) {
      this.edit();
      await this.#faultyRun(
        round === 0 && this.#random() < 0.7 ? 'none' : pick(this.#random, FAULTS),
      );
      this.#ageVersions();
    }
    await this.#checkConvergence();
  }

  edit(): void {
    const { disks } = this.world;
    for (const side of SIDES) {
      disks[side].unflushed.clear();
      if (this.#hasSynced) this.#backups[side].push(new Map(disks[side].nodes));
    }
    const leftShare = this.#mode === 'two-way' ? 0.5 : 0.8;
    for (let edits = 1 + Math.floor(this.#random() * 6); edits > 0; edits--)
      this.user.change(disks[this.#random() < leftShare ? 'left' : 'right']);
  }

  /** The user asks for versions to be kept for ever, and later forgets the option. */
  async sync(options: RunOptions = {}, fault?: Fault): Promise<RunResult> {
    const folders = {
      ...DEFAULT_SETUP,
      ...FOLDERS,
      mode: this.#mode,
      ...(!this.#hasSynced && { keepVersionsDays: null }),
    };
    const all = { allowMassDelete: true, useStoredRetention: this.#hasSynced, ...options };
    const before = this.#snapshot();
    this.#destroyed = both(() => []);
    const result = await this.world.run({ folders, options: all }, fault);
    const after = this.#snapshot();
    const isExcused = (side: Side, content: string) =>
      this.#destroyed[side] === 'all' || this.#destroyed[side].includes(content);
    checkNothingGone(before, after, isExcused);
    checkFilesStayed(this.#mode, before, after, this.user.removed, isExcused);
    if (!Object.values(this.#destroyed).includes('all'))
      checkModes(this.world.disks, before, after);
    this.#hasSynced ||= !fault && !result.error;
    return result;
  }

  async #faultyRun(wanted: FaultKind): Promise<void> {
    // Before the first run, nobody can know which disk is the right one.
    const kind =
      !this.#hasSynced && (wanted === 'unplug' || wanted === 'rollback') ? 'kill' : wanted;
    const { disks } = this.world;
    const bystander = kind === 'denied' ? this.user.write(disks.left, 'z') : undefined;
    const after =
      kind === 'short listing' ? Math.floor(this.#random() * 20) : this.#someOperation();
    const fault = kind === 'none' ? undefined : { after, strike: this.#strikeOf(kind) };
    const before = this.#snapshot();
    // Nobody confirms that an empty mount point is meant.
    const { taskId, killed, operations } = await this.sync(
      { allowMassDelete: kind !== 'unplug' },
      fault,
    );
    if (!killed) this.#lastOperations = Math.max(operations, 60);
    const hasArrived = [...disks.right.nodes.values()].some(({ content }) => content === bystander);
    if (bystander && !hasArrived) throw new Violation('one file held up another', bystander);
    const isIntact = SIDES.every((side) => this.#destroyed[side].length === 0);
    if (isIntact && this.#random() < 0.4) await this.#checkUndo(taskId, before);
  }

  #strikeOf(kind: Exclude<FaultKind, 'none'>): Fault['strike'] {
    const random = this.#random;
    const side = pick(random, SIDES);
    // In the other modes, the source is right by definition.
    const written = this.#mode === 'two-way' ? side : 'right';
    const { disks } = this.world;
    const strikes: Record<typeof kind, (victim: Victim) => void> = {
      kill: (victim) => victim.kill(pick(random, ['all', 'committed'])),
      'power cut': (victim) => {
        victim.kill(pick(random, ['all', 'durable']));
        if (this.#mode !== 'two-way') disks.right.unflushed.clear();
        this.#destroyed[written] = disks[written].losePower();
      },
      unplug: ({ locations }) => (locations[side].disk = new MemoryDisk(true)),
      'short listing': ({ locations }) =>
        (locations[side].isListed = (path) => path.startsWith('.sluice/') || random() < 0.6),
      full: ({ locations }) => (locations[written].maxFileBytes = pick(random, [0, 4])),
      denied: ({ locations }) =>
        (locations[side].deniedPath = pick(
          random,
          visiblePaths(disks[side]).filter((path) => path !== 'z'),
        )),
      rollback: () => {
        disks[written].restore(pick(random, this.#backups[written]));
        this.#destroyed[written] = 'all';
      },
    };
    return strikes[kind];
  }

  async #checkUndo(taskId: number, before: Snapshot): Promise<void> {
    const { runs, disks } = this.world;
    const after = this.#snapshot();
    const [run] = runs.list(undefined, 1);
    if (run?.taskId !== taskId) {
      // It left no record, so it must have changed no file.
      for (const side of SIDES)
        checkSameTree('undo is not exact', treeOf(before[side]), treeOf(after[side]));
      return;
    }
    const undo = { folders: FOLDERS, undoes: run.id };
    const kill = { after: this.#someOperation(), strike: this.#strikeOf('kill') };
    const first = await this.world.run(undo, this.#random() < 0.3 ? kill : undefined);
    if (!runs.require(run.id).undone) await this.world.run(undo, undefined, first.taskId);
    checkExact(disks, before);
    checkNothingGone(after, this.#snapshot(), () => false);

    const [undoRun] = runs.list(undefined, 1);
    if (undoRun?.undoes !== run.id || this.#random() < 0.6) return;
    await this.world.run({ folders: FOLDERS, undoes: undoRun.id });
    checkExact(disks, after);
  }

  async #checkConvergence(): Promise<void> {
    const { disks } = this.world;
    const { error } = await this.sync();
    // An update reports a file that has a folder's name, and leaves both.
    const isClash =
      this.#mode === 'update' && ['name-clash', 'files-failed'].includes(error?.code ?? '');
    if (error && !isClash) throw new Violation('no convergence', error.message);
    const [left, right] = [treeOf(disks.left.nodes), treeOf(disks.right.nodes)];
    if (this.#mode !== 'update') checkSameTree('no convergence', left, right);
    else if (!isClash && !visiblePaths(disks.left).every((path) => disks.right.nodes.has(path)))
      throw new Violation('no convergence', 'the target lacks a file');
    await this.sync();
    checkSameTree(
      'no convergence',
      [...left, ...right],
      [...treeOf(disks.left.nodes), ...treeOf(disks.right.nodes)],
    );
  }

  /** Years pass. */
  #ageVersions(): void {
    for (const disk of Object.values(this.world.disks)) {
      for (const batch of disk.children('.sluice/versions'))
        if (!batch.includes('/2001-')) disk.rename(batch, batch.replace(/\/\d{4}-/, '/2001-'));
      disk.commit();
    }
  }

  #someOperation(): number {
    return Math.floor(this.#random() * this.#lastOperations * 1.2);
  }

  #snapshot(): Snapshot {
    return both((side) => new Map(this.world.disks[side].nodes));
  }
}
