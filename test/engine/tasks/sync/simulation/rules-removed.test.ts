import './in-memory.ts';
import { afterEach, expect, test, vi } from 'vitest';
import { DurableBaseline } from '../../../../../main/engine/tasks/sync/safety/durable-baseline.ts';
import * as deletionProof from '../../../../../main/engine/tasks/sync/safety/deletion-proof.ts';
import * as fileError from '../../../../../main/engine/tasks/sync/safety/file-error.ts';
import { Journal } from '../../../../../main/engine/tasks/sync/safety/journal.ts';
import * as modes from '../../../../../main/engine/tasks/sync/safety/modes.ts';
import * as retention from '../../../../../main/engine/tasks/sync/safety/retention.ts';
import { RootGuard } from '../../../../../main/engine/tasks/sync/safety/root-guard.ts';
import * as runCounter from '../../../../../main/engine/tasks/sync/safety/run-counter.ts';
import { Violation, type Check } from './checks.ts';
import { History } from './history.ts';

const MAX_SEEDS = 3000;
const { record } = DurableBaseline.prototype;

/** Each takes one safety rule out of the module that enforces it, and names the check that must fail. */
const REMOVALS: [rule: string, remove: () => unknown, caughtBy: Check][] = [
  [
    'deletion needs proof',
    () => vi.spyOn(deletionProof, 'proveDeletions').mockResolvedValue(),
    'a file left its place',
  ],
  [
    'a root is checked throughout a run',
    () => vi.spyOn(RootGuard.prototype, 'check').mockResolvedValue(),
    'a file left its place',
  ],
  [
    'intent is journalled first',
    () => {
      // The folders' times are still recorded, so that only a change without an intent can fail.
      const { intend } = Journal.prototype;
      vi.spyOn(Journal.prototype, 'intend').mockImplementation(function (
        this: Journal,
        intents,
        times,
      ) {
        return intend.call(
          this,
          intents.filter(({ action }) => action === 'stamp'),
          times,
        );
      });
    },
    'undo is not exact',
  ],
  [
    'the baseline holds only what is durable',
    () =>
      vi.spyOn(DurableBaseline.prototype, 'record').mockImplementation(function (
        this: DurableBaseline,
        step,
        ...rest
      ) {
        // The flush then misses the file.
        const folder = { ...step.folder, paths: { left: 'elsewhere', right: 'elsewhere' } };
        record.call(this, { ...step, folder }, ...rest);
      }),
    'a file left its place',
  ],
  [
    'a side that went back in time is recognised',
    () => vi.spyOn(runCounter, 'isRolledBack').mockReturnValue(false),
    'a file left its place',
  ],
  [
    'retention is stored with the versions',
    () =>
      vi
        .spyOn(retention, 'retentionFor')
        .mockImplementation(({ requested: { keepVersionsDays = 30 } }) => ({
          days: keepVersionsDays,
          maxBytes: null,
          setAt: 1,
        })),
    'content is gone',
  ],
  [
    'a side without modes sets none',
    () => vi.spyOn(modes, 'fallbackMode').mockReturnValue(0o666),
    'a mode got wider',
  ],
  [
    'one bad file costs one file',
    () =>
      vi.spyOn(fileError, 'asFileError').mockImplementation((error) => {
        throw error;
      }),
    'one file held up another',
  ],
];

afterEach(() => void vi.restoreAllMocks());

test.for(REMOVALS)(
  'the simulation fails without the rule that %s',
  { timeout: 600_000 },
  async ([, remove, check]) => {
    remove();
    let seed = 0;
    let failure: unknown;
    while (!(failure instanceof Violation && failure.check === check) && ++seed <= MAX_SEEDS)
      failure = await new History(seed).play().catch((error: unknown) => error);
    expect(failure).toMatchObject({ check });

    // The rule is all that made the difference.
    vi.restoreAllMocks();
    await new History(seed).play();
  },
);
