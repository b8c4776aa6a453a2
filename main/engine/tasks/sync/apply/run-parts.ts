import type { Both } from '../../../../../shared/sync.ts';
import type { DurableBaseline } from '../safety/durable-baseline.ts';
import type { Journal } from '../safety/journal.ts';
import type { RootGuard } from '../safety/root-guard.ts';
import type { SyncContext } from '../spec.ts';
import type { Batches } from './batches.ts';
import type { FolderChanges } from './folder-changes.ts';
import type { SideWriter } from './side-writer.ts';

/** What the steps of one run share. */
export interface RunParts {
  writers: Both<SideWriter>;
  folders: FolderChanges;
  batches: Batches;
  guard: RootGuard;
  journal: Journal;
  baseline: DurableBaseline;
  context: SyncContext;
}
