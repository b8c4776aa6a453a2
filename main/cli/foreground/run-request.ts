import type { EngineClient } from '../../../shared/api/index.ts';
import type { Added } from '../../../shared/api/submission.ts';
import { withoutCredentials } from '../../../shared/redact.ts';
import type { ExitStatus } from '../exit-status.ts';
import { catchInterrupt } from '../interrupt.ts';
import type { ReportOptions } from '../output/outcome.ts';
import { Report } from '../output/report.ts';
import { warningOfUnprotected } from '../sign-in/unprotected-warning.ts';
import { retryAcrossOwners } from '../retry-call.ts';
import { withEngine } from '../with-engine.ts';
import { followSigningIn } from './follow-signing-in.ts';

export interface Request {
  /** Adds a foreground group, so that repeating it adds nothing twice. */
  add(engine: EngineClient): Promise<Added>;
  /** What the user gave for the item at this index, and on which line of a list. */
  origin(index: number): { source: string; line?: number };
}

/** Sources by task id, for tasks that are removed before the engine has told us about them. */
function sourceFinder(request: Request, added: Added): (id: number) => string {
  let indexes: Map<number, number> | undefined;
  function indexIds(): Map<number, number> {
    const rejected = new Set(added.rejected.map(({ index }) => index));
    let index = -1;
    return new Map(
      added.ids.map((id) => {
        do index++;
        while (rejected.has(index));
        return [id, index];
      }),
    );
  }
  return (id) => {
    const { source } = request.origin((indexes ??= indexIds()).get(id) ?? -1);
    return withoutCredentials(source);
  };
}

/** Adds the request's tasks, or resumes them, and waits for them to end. */
export function runRequest(request: Request, options: ReportOptions): Promise<ExitStatus> {
  return withEngine(async (engine) => {
    const interrupt = catchInterrupt();
    const added = await warningOfUnprotected(engine, () =>
      retryAcrossOwners(() => request.add(engine)),
    );
    const { ids, groupId, rejected } = added;
    const report = new Report(options, ids.length + rejected.length, sourceFinder(request, added));
    try {
      for (const { index, source, error } of rejected) {
        report.rejected(source, error, request.origin(index).line);
      }
      if (groupId !== null) {
        await followSigningIn(engine, { ids, selection: { groupId } }, report, interrupt);
        // Until the outcome is out, a kill must leave the group for the same command to find.
        await report.flushed();
        await retryAcrossOwners(() => engine.call('groups.release', { id: groupId }));
      }
    } finally {
      report.clearProgress();
    }
    return report.conclude(interrupt.aborted);
  });
}
