import type { ErrorInfo } from '../../../../shared/errors.ts';
import { both, otherSide, SIDES, type Both, type Side } from '../../../../shared/sync.ts';
import { forEachLimited } from '../../concurrency/batches.ts';
import type { Entry } from '../../locations/location.ts';
import { targetChanged, type FileJob } from '../../locations/transfer/job.ts';
import type { Services } from '../../services.ts';
import { asFileError } from '../file-error.ts';
import { each, inGroups, inTurns } from '../in-turns.ts';
import { asRecorded } from '../plan/file-times.ts';
import { keyMaker } from '../plan/names.ts';
import { changeOf } from '../plan/rows.ts';
import { isChange, pathOn, type Place, type Step } from '../plan/steps.ts';
import { AgreedEdits } from '../store/agreed-state.ts';
import type { Bond } from '../store/bonds.ts';
import { addConflict } from '../store/conflicts.ts';
import { madeOf, type Done } from '../store/runs.ts';
import type { Survey } from '../survey.ts';
import type { SyncContext } from '../sync-task.ts';
import { Copier } from './copier.ts';
import { FolderChanges } from './folder-changes.ts';
import type { Journal } from './journal.ts';
import { keepBothEdits } from './keep-both.ts';
import { newBatch, SideWriter } from './side-writer.ts';

/** What has been done is recorded this often, which bounds the work that a crash repeats. */
const STEPS_PER_RECORD = 4000;
/** Calls to the disk's worker travel together. */
const LOCAL_CALLS_AT_ONCE = 32;

type Actions = Map<Step['action'], Step[]>;

/** Carries out a plan, in an order that frees each name before it is needed. */
export class PlanRun {
  readonly #survey: Survey;
  readonly #bond: Bond;
  readonly #journal: Journal;
  readonly #context: SyncContext;
  readonly #services: Services;
  readonly #writers: Both<SideWriter>;
  readonly #agreed: AgreedEdits;
  readonly #copier: Copier;
  readonly #folders: FolderChanges;

  constructor(
    survey: Survey,
    bond: Bond,
    journal: Journal,
    context: SyncContext,
    services: Services,
  ) {
    this.#survey = survey;
    this.#bond = bond;
    this.#journal = journal;
    this.#context = context;
    this.#services = services;
    const batch = newBatch(bond.tag);
    const { locations, rules } = survey;
    this.#writers = both(
      (side) => new SideWriter(locations[side], bond.tag, batch, context.signal),
    );
    this.#agreed = new AgreedEdits(services.store.sql, bond, keyMaker(rules.sides));
    this.#copier = new Copier(this.#writers, context, services.workers);
    this.#folders = new FolderChanges(survey, this.#writers, context.signal);
  }

  async apply(): Promise<void> {
    const actions = await this.#sortSteps();
    const steps = (action: Step['action']): Step[] => actions.get(action) ?? [];
    const { locations, plan } = this.#survey;
    const atOnce = Math.min(
      ...Object.values(locations).map(({ localRoot, capabilities }) =>
        localRoot === undefined ? capabilities.parallelFiles : LOCAL_CALLS_AT_ONCE,
      ),
    );
    try {
      await this.#forEach(steps('delete'), atOnce, (step) => this.#delete(step));
      const copies = steps('copy');
      await this.#forEach(steps('conflict'), 1, (step) => this.#setAside(step, copies));
      await this.#forEach(steps('make-folder'), atOnce, (step) => this.#makeFolder(step));
      await this.#forEach(steps('move'), atOnce, (step) => this.#move(step));
      await this.#forEach(steps('remove-folder'), 1, (step) => this.#removeFolder(step));
      await this.#forEach(steps('stamp'), atOnce, (step) => this.#stamp(step));
      await this.#copyAll(copies);
      await this.#folders.stampAll(plan.misstamped, atOnce);
    } finally {
      await this.#record();
    }
  }

  /** Does the bookkeeping steps, and groups the rest by their action. */
  async #sortSteps(): Promise<Actions> {
    const { plan, rules } = this.#survey;
    const actions: Actions = new Map();
    const agreed = this.#agreed;
    await inTurns(each(plan.goneFolders, (key) => agreed.forgetFolder(key)));
    await inTurns(each(plan.newFolders, (key) => void agreed.agreeFolder(key)));
    for (const group of inGroups(plan.steps, STEPS_PER_RECORD)) {
      const sort = (step: Step): void => {
        const { action, place, key } = step;
        if (action === 'agree') this.#agree(step, step as Both<Entry>, rules.lookedAt);
        else if (action === 'forget') agreed.forget(place.key, key);
        else if (action === 'problem') this.#note(step, { error: step.error });
        else if (isChange(step) && !actions.get(action)?.push(step)) actions.set(action, [step]);
      };
      await inTurns(each(group, sort), this.#context.signal);
      await this.#record(group.at(-1)?.place);
    }
    plan.steps = [];
    return actions;
  }

  async #forEach(
    steps: Step[],
    atOnce: number,
    work: (step: Step) => Promise<void>,
  ): Promise<void> {
    for (const group of inGroups(steps, STEPS_PER_RECORD)) {
      await forEachLimited(group, atOnce, (step) => this.#attempt(step, () => work(step)));
      await this.#record(group.at(-1)?.place);
    }
  }

  async #attempt(step: Step, work: () => Promise<void>): Promise<void> {
    this.#context.signal.throwIfAborted();
    try {
      await work();
    } catch (error) {
      this.#context.signal.throwIfAborted();
      this.#note(step, { error: asFileError(error) });
    }
  }

  async #delete(step: Step): Promise<void> {
    const { side, place, key } = step;
    await this.#writers[side].retire(pathOn(step, side), step[side]);
    this.#agreed.forget(place.key, key);
    this.#note(step, { batch: this.#writers[side].batch });
  }

  async #setAside(step: Step, copies: Step[]): Promise<void> {
    const kept = await keepBothEdits(
      step,
      this.#writers,
      keyMaker(this.#survey.rules.sides),
      this.#context.signal,
    );
    this.#agreed.forget(step.place.key, step.key);
    this.#note(step, kept.done);
    addConflict(this.#services.store.sql, this.#bond, kept.conflict);
    copies.push(...kept.copies);
  }

  async #makeFolder(step: Step): Promise<void> {
    const inner = step.inner as Place;
    await this.#folders.make(inner, step.side);
    this.#agreed.agreeFolder(inner.key);
    this.#note(step, {});
  }

  async #removeFolder(step: Step): Promise<void> {
    const { side } = step;
    const inner = step.inner as Place;
    if (!(await this.#folders.remove(inner, side))) return;
    this.#agreed.forgetFolder(inner.key);
    const { mtimeMs, mode } = step[side] as Entry;
    this.#note(step, { stamp: { mtimeMs, mode } });
  }

  async #move(step: Step): Promise<void> {
    const { side } = step;
    const origin = step.origin as Step;
    const writer = this.#writers[side];
    const from = pathOn(origin, side);
    await writer.requireUnchanged(from, origin[side]);
    await writer.move(from, pathOn(step, side));
    this.#agreed.forget(origin.place.key, origin.key);
    this.#folders.touch(origin.place, side);
    await this.#settleInPlace(step, origin[side] as Entry, {});
  }

  async #stamp(step: Step): Promise<void> {
    const { side } = step;
    const [source, target] = [step[otherSide(side)], step[side]] as [Entry, Entry];
    const path = pathOn(step, side);
    await this.#writers[side].requireUnchanged(path, target);
    const stamp = { mtimeMs: source.mtimeMs, mode: source.mode && source.mode & 0o777 };
    await this.#writers[side].location.stampFolder(path, stamp, this.#context.signal);
    await this.#settleInPlace(step, target, {
      stamp: { mtimeMs: target.mtimeMs, mode: target.mode },
    });
  }

  /** Records a file that was changed without being copied. */
  async #settleInPlace(step: Step, before: Entry, details: Partial<Done>): Promise<void> {
    const { side } = step;
    const { location } = this.#writers[side];
    // The change is made, so a pause must not keep it out of the history.
    const now = await location.stat(pathOn(step, side), new AbortController().signal);
    if (!now) throw targetChanged(location.describe(pathOn(step, side)));
    this.#note(step, { ...details, made: madeOf(now) });
    if (now.size === before.size)
      this.#agree(step, { ...step, [side]: now } as Both<Entry>, this.#survey.rules.lookedAt);
  }

  async #copyAll(copies: Step[]): Promise<void> {
    const sizeOf = (step: Step): number => step[otherSide(step.side)]?.size ?? 0;
    this.#context.setProgress(
      0,
      copies.reduce((sum, step) => sum + sizeOf(step), 0),
    );
    this.#context.setPhase('transferring');
    for (const side of SIDES) {
      const steps = copies.filter((step) => step.side === side);
      if (steps.length === 0) continue;
      await this.#copier.prepare(side, (path) => steps.some((step) => pathOn(step, side) === path));
      for (const group of inGroups(steps, STEPS_PER_RECORD)) {
        await this.#copy(side, group);
        await this.#record(group.at(-1)?.place);
      }
    }
  }

  async #copy(side: Side, steps: Step[]): Promise<void> {
    const writer = this.#writers[side];
    const source = otherSide(side);
    const obstacles = new Map<Place, ErrorInfo>();
    writer.recheckFolders();
    await forEachLimited(new Set(steps.map(({ place }) => place)), LOCAL_CALLS_AT_ONCE, (place) =>
      this.#folders
        .require(place, side)
        .catch((error: unknown) => void obstacles.set(place, asFileError(error))),
    );
    const jobs: (FileJob & { step: Step })[] = [];
    for (const step of steps) {
      const to = pathOn(step, side);
      const replaces = step[side] ?? null;
      const error = obstacles.get(step.place);
      const keepAt =
        replaces && !error ? await writer.keepingPlace(to).catch(asFileError) : undefined;
      if (error ?? typeof keepAt === 'object') {
        this.#note(step, { error: error ?? (keepAt as ErrorInfo) });
        continue;
      }
      const [from, entry] = [pathOn(step, source), step[source] as Entry];
      const via = this.#copier.viaFor(side, to);
      jobs.push({ step, from, entry, to, via, replaces, keepAt: keepAt as string | undefined });
    }
    const startedAt = Date.now();
    await this.#copier.copy(side, jobs, ({ step, replaces }, outcome) => {
      if ('error' in outcome) return this.#note(step, outcome);
      const { source: read, written } = outcome;
      this.#note(step, { made: madeOf(written), batch: replaces ? writer.batch : undefined });
      const entries =
        side === 'left' ? { left: written, right: read } : { left: read, right: written };
      if (written.size === read.size) this.#agree(step, entries, startedAt);
    });
  }

  #agree({ place, key }: Step, entries: Both<Entry>, lookedAt: number): void {
    const { sides } = this.#survey.rules;
    this.#agreed.agree(
      place.key,
      key,
      both((side) => asRecorded(entries[side], lookedAt, sides[side])),
    );
  }

  #note(step: Step, details: Partial<Done>): void {
    if (step.action !== 'problem') this.#folders.touch(step.place, step.side);
    this.#journal.add(Object.assign(changeOf(step), details));
  }

  /** The state may say that the sides agree only once that would survive a power cut. */
  async #record(stillOpen?: Place): Promise<void> {
    this.#journal.write();
    for (const side of SIDES) await this.#writers[side].location.settle();
    await inTurns(this.#agreed.store(stillOpen?.key));
  }
}
