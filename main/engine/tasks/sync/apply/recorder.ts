import { both, SIDES, type Both } from '../../../../../shared/sync.ts';
import { runSteps } from '../../../../base/async/time-slice.ts';
import type { Entry } from '../../../backends/location.ts';
import { asRecorded } from '../plan/file-times.ts';
import { changeOf } from '../plan/rows.ts';
import type { Step } from '../plan/steps.ts';
import type { BaselineEdits } from '../store/baseline.ts';
import type { Done } from '../store/runs.ts';
import type { PreparedPlan } from '../prepare-plan.ts';
import type { Journal } from './journal.ts';

/** What has been done is stored this often, which bounds the work that a crash repeats. */
const STEPS_PER_GROUP = 2000;

/** Notes what a run has done, in its history and in the agreed state. */
export class Recorder {
  readonly agreed: BaselineEdits;

  readonly #survey: PreparedPlan;
  readonly #journal: Journal;

  constructor(survey: PreparedPlan, agreed: BaselineEdits, journal: Journal) {
    this.#survey = survey;
    this.agreed = agreed;
    this.#journal = journal;
  }

  note(step: Step, details: Partial<Done> = {}): void {
    this.#journal.add(Object.assign(changeOf(step), details));
  }

  agree({ place, key }: Step, entries: Both<Entry>, lookedAt = this.#survey.rules.lookedAt): void {
    const { sides } = this.#survey.rules;
    const recorded = both((side) => asRecorded(entries[side], lookedAt, sides[side]));
    this.agreed.agree(place.key, key, recorded);
  }

  forget({ place, key }: Step): void {
    this.agreed.forget(place.key, key);
  }

  /** Stores the notes after each group. It empties `steps`, so that their memory is freed as it goes. */
  async inGroups(steps: Step[], work: (group: Step[]) => Promise<void>): Promise<void> {
    for (steps.reverse(); steps.length > 0;) {
      await work(steps.splice(-STEPS_PER_GROUP).reverse());
      // A large folder's row is rewritten once, not for every group.
      await this.store(steps.at(-1)?.place.key);
    }
  }

  /** The state may say that the sides agree only once that would survive a power cut. */
  async store(exceptFolder?: string): Promise<void> {
    this.#journal.write();
    for (const side of SIDES) await this.#survey.locations[side].settle();
    await runSteps(this.agreed.store(exceptFolder));
  }
}
