import type { RunOptions } from '../../../../shared/api/sync.ts';
import { SluiceError } from '../../../../shared/errors.ts';
import type { PlanRow, SyncPreview, SyncSetup } from '../../../../shared/sync.ts';
import { onAbort } from '../../../base/async/abort.ts';
import { eachInSteps, runSteps } from '../../../base/async/time-slice.ts';
import type { Services } from '../../core/services.ts';
import { rowOf, totalsOf } from './plan/rows.ts';
import { isChange, type Step } from './plan/steps.ts';
import { acceptFolders } from './roots.ts';
import { preparePlan } from './prepare-plan.ts';

/** A client that dies closes nothing. */
const MAX_OPEN = 4;

/** Plans that are held for a client to page through. */
export class Previews {
  readonly #services: Services;
  readonly #open = new Map<string, { stop: AbortController; steps: Step[] }>();

  constructor(services: Services, closing: AbortSignal) {
    this.#services = services;
    onAbort(closing, () => [...this.#open.keys()].forEach((id) => this.close(id)));
  }

  async open(id: string, named: SyncSetup, options: RunOptions): Promise<SyncPreview> {
    const services = this.#services;
    for (const stale of [id, ...[...this.#open.keys()].slice(0, 1 - MAX_OPEN)]) this.close(stale);
    const preview = { stop: new AbortController(), steps: [] as Step[] };
    this.#open.set(id, preview);
    const { signal } = preview.stop;
    const { stallTimeoutMs } = services.store.settings.current;
    const { accepted: setup } = await acceptFolders(named, services);
    const { plan, needsConsent } = await preparePlan(
      { setup, options, signal, stallTimeoutMs },
      services,
    );
    await runSteps(
      eachInSteps(plan.steps, (step) => isChange(step) && preview.steps.push(step)),
      signal,
    );
    const totals = await runSteps(totalsOf(preview.steps), signal);
    return { rows: preview.steps.length, totals, needsConsent };
  }

  rows(id: string, offset: number, limit: number): PlanRow[] {
    const steps = this.#open.get(id)?.steps;
    if (!steps) throw closed();
    return steps.slice(offset, offset + limit).map(rowOf);
  }

  close(id: string): void {
    this.#open.get(id)?.stop.abort(closed());
    this.#open.delete(id);
  }
}

function closed(): SluiceError {
  return new SluiceError('unknown-item', 'The preview has been closed. Open it again.');
}
