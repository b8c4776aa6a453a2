import type { ErrorInfo } from '../../../../../shared/errors.ts';
import { msg } from '../../../../../shared/messages/message.ts';
import { both, otherSide, SIDES, type Both, type Side } from '../../../../../shared/sync.ts';
import type { Steps } from '../../../../base/async/time-slice.ts';
import { childPath, parentPath } from '../../../backends/paths.ts';
import { problem } from '../safety/file-error.ts';
import { isSameRecord } from '../scan/packed-entries.ts';
import { EMPTY_FOLDER, type PackedFolder } from '../scan/packed-listing.ts';
import type { Scan } from '../scan/scan.ts';
import { FORGET, imposeSide, decideFile } from './decide-file.ts';
import { wentBack } from './file-times.ts';
import { keyMaker, matchNames, preferKnownTwin, type NameGroup } from './names.ts';
import { choiceFor, needsStamp, reasonToSkip, sideWithNewCase } from './special-cases.ts';
import { pathOn } from './steps.ts';
import type {
  Baseline,
  FolderNode,
  Plan,
  Rules,
  EntryPair,
  Step,
  Subject,
  Decision,
} from './steps.ts';
import { withoutUnchangedFiles, type OpenNames } from './unchanged-files.ts';

const NAMES_PER_STEP = 16;

/** Whether each side will have something there once the plan is carried out. */
type Remains = Both<boolean>;

/** Decides what a run does. It touches nothing, and the same inputs give the same plan. */
export function* planSync(
  roots: EntryPair,
  scans: Both<Scan>,
  baseline: Baseline,
  rules: Rules,
): Steps<Plan> {
  const root: FolderNode = { key: '', paths: both(() => ''), parent: null, ...roots };
  const fileCounts = both(() => 0);
  const plan: Plan = {
    root,
    steps: [],
    newFolders: [],
    goneFolders: [],
    foldersToStamp: [],
    fileCounts,
  };
  const keyOf = keyMaker(rules.sides);
  let namesPlanned = 0;
  const visited = new Set<string>();
  /** Folders whose records stay as they are, because this run cannot or may not read them. */
  const held = new Set<string>();

  function add({ folder, key, left, right }: Subject, { action, side, reason, ifSame }: Decision) {
    const step: Step = { action, side, reason, ifSame, folder, key, left, right };
    plan.steps.push(step);
    return step;
  }

  function hold(subject: Subject, side?: Side, error?: ErrorInfo): Remains {
    if (side && error) add(subject, { action: 'problem', side }).error = error;
    held.add(childPath(subject.folder.key, subject.key));
    return both((each) => subject[each] !== undefined);
  }

  function* planFolder(folder: FolderNode): Steps<Remains> {
    const listings = both(
      (side) => folder[side] && (scans[side].get(folder.paths[side]) as PackedFolder),
    );
    const { left = EMPTY_FOLDER, right = EMPTY_FOLDER } = listings;
    const was = baseline.get(folder.key);
    const mustCompare = rules.byContent || rules.filterChanged || rules.choices.size > 0;
    const open: OpenNames =
      was && !mustCompare
        ? yield* withoutUnchangedFiles({ left, right }, was, keyOf)
        : { listings: { left, right }, was, unchanged: 0 };
    const remains = both(() => open.unchanged > 0);
    visited.add(folder.key);
    if (folder.left && folder.right && !was) plan.newFolders.push(folder.key);
    if (rules.mode === 'mirror' && needsStamp(folder, rules)) plan.foldersToStamp.push(folder);
    for (const side of SIDES) fileCounts[side] += open.unchanged;

    const names = yield* matchNames(open.listings, open.was, keyOf);
    for (const [key, found] of names) {
      const stays = yield* planName(folder, key, found);
      remains.left ||= stays.left;
      remains.right ||= stays.right;
      if (++namesPlanned % NAMES_PER_STEP === 0) yield;
    }
    return remains;
  }

  function* planName(folder: FolderNode, key: string, found: NameGroup) {
    preferKnownTwin(found);
    const { left, right, was, twins } = found;
    const subject = { folder, key, left, right };
    const isExcluded = (side: Side, entry = found[side]): boolean =>
      entry !== undefined && rules.filter.excludes(folder.paths[side], entry);
    if (isExcluded('left') || isExcluded('right')) {
      // So that, once it is included again, a side that lacks it is not taken to have deleted it.
      if (was) add(subject, FORGET);
      return both((side) => found[side] !== undefined);
    }
    const choice = choiceFor(subject, rules);
    const folderSide = SIDES.find((side) => found[side]?.kind === 'folder');
    const isUnscanned = folderSide && rules.scope?.(pathOn(subject, folderSide)) === false;
    if (choice === 'skip' || isUnscanned) return hold(subject);
    for (const { side, entry } of twins ?? []) {
      if (isExcluded(side, entry)) continue;
      const twin = { folder, key, ...both((each) => (each === side ? entry : undefined)) };
      const message = msg('sync.file.nameClash', {
        path: pathOn(twin, side),
        other: pathOn(subject, side),
      });
      add(twin, { action: 'problem', side }).error = problem('name-clash', message);
    }
    const skipped = reasonToSkip(subject, scans, rules);
    if (skipped) return hold(subject, skipped.side, skipped.error);

    if (folderSide && was) add(subject, FORGET);
    const stays = !folderSide
      ? planFile(subject, was, decide(subject, was, choice))
      : (found[otherSide(folderSide)]?.kind ?? 'folder') === 'folder'
        ? yield* planSubfolder(subject, choice)
        : yield* planClash(subject, folderSide, was, choice);
    for (const { side } of twins ?? []) stays[side] = true;
    return stays;
  }

  function decide(now: EntryPair, was: EntryPair | undefined, choice?: Side): Decision {
    const decision = decideFile(now, was, rules);
    return choice && decision.action !== 'agree' ? imposeSide(now, choice) : decision;
  }

  function planFile(subject: Subject, was: EntryPair | undefined, decision: Decision): Remains {
    const { left, right } = subject;
    const { action, side } = decision;
    if (left) fileCounts.left++;
    if (right) fileCounts.right++;
    const changedOn = decision.ifSame && sideWithNewCase(subject, was);
    if (
      changedOn &&
      (rules.mode === 'two-way' || (rules.mode === 'mirror' && changedOn === 'left'))
    ) {
      add(subject, decision).caseChangedOn = changedOn;
    } else if (action === 'delete') {
      const intact = !rules.byContent && isSameRecord(was?.[side], subject[side]);
      Object.assign(add(subject, decision), { lost: was?.[otherSide(side)], intact });
      return both(() => false);
    } else if (action === 'agree') {
      if (!isSameRecord(was?.left, left) || !isSameRecord(was?.right, right))
        add(subject, decision);
    } else if (action !== 'forget' || was) {
      const step = add(subject, decision);
      if (was && !subject[side]) step.original = was[side];
      const source = otherSide(side);
      if (step.reason === 'changed')
        step.isOlder = wentBack(
          was?.[source],
          subject[source],
          rules.sides[source],
          rules.scannedAt,
        );
    }
    return both((each) => subject[each] !== undefined || action === 'copy');
  }

  function* planSubfolder(subject: Subject, choice?: Side): Steps<Remains> {
    const { folder, key, left, right } = subject;
    const paths = both((side) => pathOn(subject, side));
    const inner: FolderNode = {
      key: childPath(folder.key, key),
      paths,
      parent: folder,
      left,
      right,
    };
    if (left && right) {
      yield* planFolder(inner);
      return both(() => true);
    }
    if (right && rules.mode === 'update' && !choice) return { left: false, right: true };
    const holder = left ? 'left' : 'right';
    const lacking = otherSide(holder);
    const wasSynced = baseline.keys.has(inner.key);
    // It goes before what is inside, which decides whether it is needed.
    const making = add(subject, { action: 'none', side: lacking, reason: 'new' });
    const remains = yield* planFolder(inner);
    const isNew = rules.mode === 'two-way' ? !wasSynced : holder === 'left';
    if (remains[lacking] || (choice ? choice === holder : isNew)) {
      Object.assign(making, { action: 'make-folder', inner });
      return both(() => true);
    }
    if (remains[holder]) return remains;
    const reason = wasSynced ? 'deleted' : 'extra';
    add(subject, { action: 'remove-folder', side: holder, reason }).inner = inner;
    return remains;
  }

  /** A file on one side, a folder on the other. Each is judged as if the other were not there. */
  function* planClash(
    subject: Subject,
    folderSide: Side,
    was: EntryPair | undefined,
    choice?: Side,
  ) {
    const path = pathOn(subject, 'right');
    if (rules.mode === 'update' && !choice)
      return hold(subject, 'right', problem('name-clash', msg('sync.file.kindClash', { path })));
    const fileSide = otherSide(folderSide);
    const file = { ...subject, [folderSide]: undefined };
    const decision = decide(file, was, choice);
    const step = add(file, { ...decision, reason: 'kind-changed' });
    fileCounts[fileSide]++;
    const remains = yield* planSubfolder({ ...subject, [fileSide]: undefined }, choice);
    if (decision.action === 'delete') return remains;
    if (remains[folderSide]) {
      step[folderSide] = subject[folderSide];
      const message = msg('sync.file.folderInTheWay', { path });
      if (rules.mode === 'two-way') Object.assign(step, { action: 'conflict', side: fileSide });
      else Object.assign(step, { action: 'problem', error: problem('name-clash', message) });
    }
    return both(() => true);
  }

  yield* planFolder(root);
  for (const key of baseline.keys) {
    if (visited.has(key)) continue;
    let outer = key;
    while (outer !== '' && !held.has(outer)) outer = parentPath(outer);
    if (outer === '') plan.goneFolders.push(key);
    yield;
  }
  return plan;
}
