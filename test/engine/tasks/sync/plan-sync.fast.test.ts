import { describe, expect, test } from 'vitest';
import { runSteps } from '../../../../main/base/async/time-slice.ts';
import type { Entry } from '../../../../main/engine/backends/location.ts';
import { filterOf } from '../../../../main/engine/tasks/sync/plan/filter.ts';
import { planSync } from '../../../../main/engine/tasks/sync/plan/plan-sync.ts';
import { findRenames } from '../../../../main/engine/tasks/sync/plan/renames.ts';
import { isChange, pathOn } from '../../../../main/engine/tasks/sync/plan/steps.ts';
import {
  needsConfirmation,
  recentDeletionsAfter,
} from '../../../../main/engine/tasks/sync/safety/mass-delete.ts';
import { retentionFor } from '../../../../main/engine/tasks/sync/safety/retention.ts';
import { packListing } from '../../../../main/engine/tasks/sync/scan/packed-listing.ts';
import { FileRetries } from '../../../../main/engine/tasks/sync/watch/file-retries.ts';
import { both, DEFAULT_SETUP, type SyncMode } from '../../../../shared/sync.ts';

type Tree = Record<string, Partial<Entry>>;

const TIME = 1_600_000_000_123.5;
const OLD = { size: 1, mtimeMs: TIME, revision: 1, mode: 0o644, id: 'one' };
const EDITED = { ...OLD, size: 2, mtimeMs: TIME + 60_000, revision: 2 };
const LATER = { ...OLD, size: 3, mtimeMs: TIME + 120_000, revision: 3 };
const FUTURE = { ...OLD, mtimeMs: 4e12 };
/** Only the ctime shows this edit. */
const HIDDEN = { ...OLD, revision: 2 };
const CHMODDED = { ...HIDDEN, mode: 0o600 };
const FOLDER = { kind: 'folder', size: 0, mtimeMs: TIME } as const;
const SETUP = { ...DEFAULT_SETUP, left: '/left', right: '/right' };

function scanOf(tree: Tree) {
  const folders = new Map<string, Entry[]>([['', []]]);
  for (const [path, fields] of Object.entries(tree)) {
    const names = path.split('/');
    const entry = { kind: 'file', name: names.pop(), ...fields } as Entry;
    folders.get(names.join('/'))?.push(entry);
    if (entry.kind === 'folder') folders.set(path, []);
  }
  return new Map([...folders].map(([path, entries]) => [path, packListing(entries)]));
}

async function plan(
  mode: SyncMode,
  was: Tree,
  left: Tree,
  right: Tree,
  { exclude = [], choices = [], restored = '' } = {},
) {
  const known = scanOf(was);
  const baseline = {
    keys: new Set(known.keys()),
    get: (key) => (known.has(key) ? both(() => known.get(key).files) : undefined),
  };
  const traits = {
    setsTimes: true,
    timePrecisionMs: 1,
    isLocal: true,
    foldsCase: false,
    hasChangeTimes: true,
    shiftMs: 0,
  };
  const rules = {
    ...{ mode, byContent: false, filterChanged: false, scannedAt: 1.7e12, scope: undefined },
    filter: await filterOf({ ...SETUP, exclude }, '/home'),
    sides: both((side) => ({ ...traits, rolledBack: side === restored })),
    choices: new Map(choices),
    unavailable: new Map(),
  };
  const roots = both(() => ({ name: '', ...FOLDER }));
  return (
    await runSteps(planSync(roots, { left: scanOf(left), right: scanOf(right) }, baseline, rules))
  ).steps;
}

function actionsOf(steps): string {
  return steps
    .filter(isChange)
    .map((step) => `${step.action} ${step.side} ${pathOn(step, step.side)}`)
    .join(', ');
}

const none = undefined;
const treeWith = (entry): Tree => (entry ? { f: entry } : {});

describe.for([
  // The case; the baseline, left and right; then what update, mirror and two-way do.
  ['nothing changed', OLD, OLD, OLD, '', '', ''],
  ['new on the left', none, OLD, none, 'copy right', 'copy right', 'copy right'],
  ['new on the right', none, none, OLD, '', 'delete right', 'copy left'],
  ['edited on the left', OLD, EDITED, OLD, 'copy right', 'copy right', 'copy right'],
  ['edited on the right', OLD, OLD, EDITED, '', 'copy right', 'copy left'],
  [
    'edited on both, last on the left',
    OLD,
    LATER,
    EDITED,
    'copy right',
    'copy right',
    'conflict right',
  ],
  ['edited on both, last on the right', OLD, EDITED, LATER, '', 'copy right', 'conflict left'],
  [
    'edited after it had a future time',
    FUTURE,
    EDITED,
    FUTURE,
    'copy right',
    'copy right',
    'copy right',
  ],
  ['deleted on the left', OLD, none, OLD, '', 'delete right', 'delete right'],
  ['deleted on the right', OLD, OLD, none, 'copy right', 'copy right', 'delete left'],
  ['deleted on both', OLD, none, none, '', '', ''],
  ['deleted against an edit', OLD, none, EDITED, '', 'delete right', 'copy left'],
  ['deleted against a hidden edit', OLD, none, HIDDEN, '', 'delete right', 'copy left'],
  [
    'edited against a hidden edit',
    OLD,
    EDITED,
    HIDDEN,
    'copy right',
    'copy right',
    'conflict right',
  ],
  ['edited against a chmod', OLD, EDITED, CHMODDED, 'copy right', 'copy right', 'copy right'],
  ['deleted against a chmod', OLD, none, CHMODDED, '', 'delete right', 'delete right'],
] as const)('a file: %s', ([, was, left, right, ...expected]) => {
  test.for(['update', 'mirror', 'two-way'].map((mode, index) => [mode, expected[index]]))(
    '%s plans "%s"',
    async ([mode, action]) => {
      const steps = await plan(mode, treeWith(was), treeWith(left), treeWith(right));
      expect(actionsOf(steps)).toBe(action && `${action} f`);
    },
  );
});

const WITH_FOLDER = { x: FOLDER, 'x/f': OLD };

test.for([
  [
    'an update keeps a folder that has a file’s name',
    'update',
    {},
    { x: OLD },
    WITH_FOLDER,
    {},
    'problem right x',
  ],
  [
    'an update keeps a file that has a folder’s name',
    'update',
    {},
    WITH_FOLDER,
    { x: OLD },
    {},
    'problem right x',
  ],
  [
    'a mirror replaces a folder with a file',
    'mirror',
    {},
    { x: OLD },
    WITH_FOLDER,
    {},
    'copy right x, delete right x/f, remove-folder right x',
  ],
  [
    'a deleted folder stays for a new file in it',
    'two-way',
    WITH_FOLDER,
    {},
    { ...WITH_FOLDER, 'x/g': OLD },
    {},
    'make-folder left x, delete right x/f, copy left x/g',
  ],
  [
    'a choice for a folder holds for its contents',
    'mirror',
    WITH_FOLDER,
    {},
    WITH_FOLDER,
    { choices: [['x', 'right']] },
    'make-folder left x, copy left x/f',
  ],
  [
    'a restored side loses a conflict although it is newer',
    'two-way',
    {},
    { f: EDITED },
    { f: LATER },
    { restored: 'right' },
    'conflict right f',
  ],
  [
    'a drive’s own folders are left alone',
    'mirror',
    {},
    { '$RECYCLE.BIN': FOLDER },
    { 'lost+found': FOLDER },
    {},
    '',
  ],
  [
    'a pattern can include a drive’s folder',
    'mirror',
    {},
    { '.Trash': FOLDER },
    {},
    { exclude: ['!.Trash'] },
    'make-folder right .Trash',
  ],
] as const)('%s', async ([, mode, was, left, right, options, expected]) => {
  expect(actionsOf(await plan(mode, was, left, right, options))).toBe(expected);
});

test.for([
  ['its ctime is the same', OLD, {}, true],
  ['its ctime has moved', HIDDEN, {}, false],
  ['it is another file of the same size and time', { ...OLD, id: 'two' }, {}, false],
  [
    'it is on FAT or a share, where another file can look the same',
    OLD,
    { windowsNames: true },
    false,
  ],
] as const)(
  'a renamed file is trusted without reading it only if it is unchanged: %s',
  async ([, entry, left, certain]) => {
    const steps = await plan('mirror', { a: OLD }, { b: entry }, { a: OLD });
    expect(await runSteps(findRenames(steps, { left, right: {} }))).toMatchObject([{ certain }]);
  },
);

test('a watch’s deletions add up, and waiting does not confirm them', () => {
  const side = { files: 400, deletions: 40, isEmpty: false, recent: undefined };
  const refusal = (now: number) =>
    needsConfirmation(
      SETUP,
      { left: { ...side, deletions: 0 }, right: side },
      { hadFiles: true, now },
    );
  while (!refusal(0) && side.files > 0)
    Object.assign(side, {
      recent: recentDeletionsAfter(side, 'watched', 0),
      files: side.files - 40,
    });
  expect(side.files).toBe(200);
  expect(refusal(1e9)).toBeNull();
  side.recent = recentDeletionsAfter(side, 'refused', 0);
  expect(refusal(1e9)?.code).toBe('mass-delete');
  side.recent = recentDeletionsAfter(side, 'confirmed', 0);
  expect(refusal(0)).toBeNull();
});

test.for([
  [undefined, undefined, [], 30],
  [null, undefined, [], null],
  [90, undefined, [30], 90],
  [90, 7, [], 7],
  [undefined, 7, [null], null],
] as const)(
  'with %s days stored, %s asked for and saved pairs of %j, versions stay for %s',
  ([days, keepVersionsDays, savedDays, expected]) => {
    const stored = days === undefined ? [] : [{ days, maxBytes: null, setAt: 1 }];
    expect(retentionFor({ stored, requested: { keepVersionsDays }, savedDays }).days).toBe(
      expected,
    );
  },
);

test('a watch postpones a file that keeps changing, and then tries it again', () => {
  const retries = new FileRetries();
  const error = { code: 'source-changed', message: '', retryable: true } as const;
  retries.afterRun([{ action: 'copy', side: 'right', path: 'log', error }], {
    startedAt: 0,
    now: 1000,
  });
  expect([retries.postponed(4000), retries.dueAt, retries.postponed(5000)]).toEqual([
    ['log'],
    5000,
    [],
  ]);
  retries.afterRun([], { startedAt: 5000, now: 5001 });
  expect(retries.dueAt).toBe(Infinity);
});
