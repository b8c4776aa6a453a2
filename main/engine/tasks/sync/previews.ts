import type { RunOptions } from '../../../../shared/api/sync.ts';
import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import type { PlanRow, SyncPreview, SyncSetup, UndoPreview } from '../../../../shared/sync.ts';
import { onAbort } from '../../../base/async/abort.ts';
import { filterInSteps, runSteps } from '../../../base/async/time-slice.ts';
import type { Services } from '../../core/services.ts';
import { rowOf, totalsOf } from './plan/rows.ts';
import { isChange } from './plan/steps.ts';
import { previewPlan } from './prepare-plan.ts';
import { acceptFolders } from './roots.ts';
import { unrecordedChanges } from './safety/recovery.ts';
import { ensureFolderPair } from './store/folder-pairs.ts';
import { Runs, type StoredRun } from './store/runs.ts';
import { PreviewTree } from './tree/preview-tree.ts';
import {
  changesToUndo,
  openUndoSides,
  planUndo,
  requireDisksOf,
  undoRowOf,
  undoTotalsOf,
} from './undo/prepare-undo.ts';

/** A client that dies closes nothing. */
const MAX_OPEN = 4;

interface OpenPreview {
  stop: AbortController;
  rows: (start: number, end: number) => PlanRow[];
  tree?: PreviewTree;
}

/** Plans that are held for a client to page through. */
export class Previews {
  readonly #services: Services;
  readonly #closing: AbortSignal;
  readonly #open = new Map<string, OpenPreview>();

  constructor(services: Services, closing: AbortSignal) {
    this.#services = services;
    this.#closing = closing;
    onAbort(closing, () => [...this.#open.keys()].forEach((id) => this.close(id)));
  }

  async open(id: string, named: SyncSetup, options: RunOptions): Promise<SyncPreview> {
    const preview = this.#add(id);
    const { signal } = preview.stop;
    const { accepted: setup } = await acceptFolders(named, this.#services);
    const { plan, needsConsent } = await previewPlan({ setup, options, signal }, this.#services);
    const steps = await runSteps(filterInSteps(plan.steps, isChange), signal);
    preview.rows = (start, end) => steps.slice(start, end).map(rowOf);
    preview.tree = new PreviewTree(steps, signal);
    return { rows: steps.length, totals: await runSteps(totalsOf(steps), signal), needsConsent };
  }

  /** Without an id, only the counts are kept. */
  async openUndo(id: string | undefined, run: StoredRun): Promise<UndoPreview> {
    const preview = id === undefined ? undefined : this.#add(id);
    const signal = preview?.stop.signal ?? this.#closing;
    const { sql } = this.#services.store;
    const runs = new Runs(sql);
    const pair = ensureFolderPair(sql, run);
    const sides = await openUndoSides(pair, this.#services, signal);
    requireDisksOf(runs, run.id, sides);
    const unrecorded = await unrecordedChanges(runs, run, sides.locations, signal);
    const { workers } = this.#services;
    const changes = changesToUndo(runs, run.id, unrecorded);
    const { steps, edited, onlyCopies } = await planUndo(changes, pair, sides, workers, signal);
    if (preview) preview.rows = (start, end) => steps.slice(start, end).map(undoRowOf);
    return { rows: steps.length, totals: undoTotalsOf(steps), edited, onlyCopies };
  }

  rows(id: string, offset: number, limit: number): PlanRow[] {
    const preview = this.#open.get(id);
    if (!preview) throw closed();
    return preview.rows(offset, offset + limit);
  }

  tree(id: string): PreviewTree {
    const tree = this.#open.get(id)?.tree;
    if (!tree) throw closed();
    return tree;
  }

  close(id: string): void {
    this.#open.get(id)?.stop.abort(closed());
    this.#open.delete(id);
  }

  #add(id: string): OpenPreview {
    for (const stale of [id, ...[...this.#open.keys()].slice(0, 1 - MAX_OPEN)]) this.close(stale);
    const preview: OpenPreview = { stop: new AbortController(), rows: () => [] };
    this.#open.set(id, preview);
    return preview;
  }
}

function closed(): SluiceError {
  return new SluiceError('unknown-item', msg('sync.previewClosed'));
}
