import type { ErrorInfo } from '../../../../../shared/errors.ts';
import { both, otherSide, SIDES, type Both, type Side } from '../../../../../shared/sync.ts';
import type { Steps } from '../../../../base/async/time-slice.ts';
import { childPath, parentPath } from '../../../backends/paths.ts';
import { isSameRecord } from '../scan/packed-entries.ts';
import { EMPTY_FOLDER, type PackedFolder } from '../scan/packed-listing.ts';
import type { Scan } from '../scan/scan.ts';
import { FORGET, imposeSide, decideFile } from './decide-file.ts';
import { keyMaker, matchNames, preferKnownTwin, type Namesakes } from './names.ts';
import { choiceFor, isMisstamped, obstacleTo, problem, respelledSide } from './special-cases.ts';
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

/** Whether each side will have something there once the plan is carried out. */
type Remains = Both<boolean>;

/** Decides what a run does. It touches nothing, and the same inputs give the same plan. */
export function* planSync(
  roots: EntryPair,
  scans: Both<Scan>,
  agreed: Baseline,
  rules: Rules,
): Steps<Plan> {
  const root: FolderNode = { key: '', paths: both(() => ''), parent: null, ...roots };
  const fileCounts = both(() => 0);
  const plan: Plan = {
    root,
    steps: [],
    newFolders: [],
    goneFolders: [],
    misstamped: [],
    fileCounts,
  };
  const keyOf = keyMaker(rules.sides);
  const visited = new Set<string>();
  /** Folders whose records stay as they are, because this run cannot or may not look inside. */
  const held = new Set<string>();

  function add({ place, key, left, right }: Subject, { action, side, reason, ifSame }: Decision) {
    const step: Step = { action, side, reason, ifSame, place, key, left, right };
    plan.steps.push(step);
    return step;
  }

  function hold(subject: Subject, side?: Side, error?: ErrorInfo): Remains {
    if (side && error) add(subject, { action: 'problem', side }).error = error;
    held.add(childPath(subject.place.key, subject.key));
    return both((each) => subject[each] !== undefined);
  }

  function* planFolder(place: FolderNode, rules: Rules): Steps<Remains> {
    const listings = both(
      (side) => place[side] && (scans[side].get(place.paths[side]) as PackedFolder),
    );
    const { left = EMPTY_FOLDER, right = EMPTY_FOLDER } = listings;
    const was = agreed.get(place.key);
    const mustLook = rules.byContent || rules.filterChanged || rules.choices.size > 0;
    const settled = !mustLook && was?.left === left.files && was.right === right.files;
    const remains = both(() => settled && left.fileCount > 0);
    visited.add(place.key);
    if (place.left && place.right && !was) plan.newFolders.push(place.key);
    if (rules.mode === 'mirror' && isMisstamped(place, rules)) plan.misstamped.push(place);
    if (settled) for (const side of SIDES) fileCounts[side] += left.fileCount;

    const open = both((side) => ({ files: '', rest: listings[side]?.rest ?? [] }));
    const names = yield* matchNames(
      settled ? open : { left, right },
      settled ? undefined : was,
      keyOf,
    );
    for (const [key, found] of names) {
      const stays = yield* planName(place, key, found, rules);
      remains.left ||= stays.left;
      remains.right ||= stays.right;
      yield;
    }
    return remains;
  }

  function* planName(place: FolderNode, key: string, found: Namesakes, rules: Rules) {
    preferKnownTwin(found);
    const { left, right, was, twins } = found;
    const subject = { place, key, left, right };
    const isExcluded = (side: Side, entry = found[side]): boolean =>
      entry !== undefined && rules.filter.excludes(place.paths[side], entry);
    if (isExcluded('left') || isExcluded('right')) {
      // So that, once it is included again, a side that lacks it is not taken to have deleted it.
      if (was) add(subject, FORGET);
      return both((side) => found[side] !== undefined);
    }
    const choice = choiceFor(subject, rules);
    if (choice === 'skip') return hold(subject);
    for (const { side, entry } of twins ?? []) {
      if (isExcluded(side, entry)) continue;
      const twin = { place, key, ...both((each) => (each === side ? entry : undefined)) };
      const message = `${pathOn(twin, side)} was left out: the other side cannot tell it from ${pathOn(subject, side)}. Rename one of them.`;
      add(twin, { action: 'problem', side }).error = problem('name-clash', message);
    }
    const obstacle = obstacleTo(subject, scans, rules);
    if (obstacle) return hold(subject, obstacle.side, obstacle.error);

    const folderSide = SIDES.find((side) => found[side]?.kind === 'folder');
    if (folderSide && was) add(subject, FORGET);
    const stays = !folderSide
      ? planFile(subject, was, choice ? imposeSide(found, choice) : decideFile(found, was, rules))
      : (found[otherSide(folderSide)]?.kind ?? 'folder') === 'folder'
        ? yield* planSubfolder(subject, rules)
        : yield* planClash(subject, folderSide, was, rules);
    for (const { side } of twins ?? []) stays[side] = true;
    return stays;
  }

  function planFile(subject: Subject, was: EntryPair | undefined, verdict: Decision): Remains {
    const { left, right } = subject;
    const { action, side } = verdict;
    if (left) fileCounts.left++;
    if (right) fileCounts.right++;
    const respelled =
      action === 'agree' || verdict.ifSame ? respelledSide(subject, was) : undefined;
    if (
      respelled &&
      (rules.mode === 'two-way' || (rules.mode === 'mirror' && respelled === 'left'))
    ) {
      const lagging = otherSide(respelled);
      const origin = add({ ...subject, [respelled]: undefined }, { action: 'none', side: lagging });
      const move: Decision = { action: 'move', side: lagging, reason: 'renamed' };
      add({ ...subject, [lagging]: undefined }, move).origin = origin;
    } else if (action === 'delete') {
      const intact = !rules.byContent && isSameRecord(was?.[side], subject[side]);
      Object.assign(add(subject, verdict), { lost: was?.[otherSide(side)], intact });
      return both(() => false);
    } else if (action === 'agree') {
      if (!isSameRecord(was?.left, left) || !isSameRecord(was?.right, right)) add(subject, verdict);
    } else if (action !== 'forget' || was) add(subject, verdict);
    return both((each) => subject[each] !== undefined || action === 'copy');
  }

  function* planSubfolder(subject: Subject, rules: Rules): Steps<Remains> {
    const { place, key, left, right } = subject;
    const paths = both((side) => pathOn(subject, side));
    const inner: FolderNode = { key: childPath(place.key, key), paths, parent: place, left, right };
    if (left && right) {
      yield* planFolder(inner, rules);
      return both(() => true);
    }
    if (right && rules.mode === 'update') return { left: false, right: true };
    const holder = left ? 'left' : 'right';
    const lacking = otherSide(holder);
    const wasAgreed = agreed.keys.has(inner.key);
    // It goes before what is inside, which decides whether it is needed.
    const making = add(subject, { action: 'none', side: lacking, reason: 'new' });
    const remains = yield* planFolder(inner, rules);
    if (remains[lacking] || (rules.mode === 'two-way' ? !wasAgreed : holder === 'left')) {
      Object.assign(making, { action: 'make-folder', inner });
      return both(() => true);
    }
    if (remains[holder]) return remains;
    const reason = wasAgreed ? 'deleted' : 'extra';
    add(subject, { action: 'remove-folder', side: holder, reason }).inner = inner;
    return remains;
  }

  /** A file on one side, a folder on the other. Each is judged as if the other were not there. */
  function* planClash(
    subject: Subject,
    folderSide: Side,
    was: EntryPair | undefined,
    given: Rules,
  ) {
    const rules: Rules = given.mode === 'update' ? { ...given, mode: 'mirror' } : given;
    const fileSide = otherSide(folderSide);
    const file = { ...subject, [folderSide]: undefined };
    const verdict = decideFile(file, was, rules);
    const step = add(file, { ...verdict, reason: 'kind-changed' });
    fileCounts[fileSide]++;
    const folder = yield* planSubfolder({ ...subject, [fileSide]: undefined }, rules);
    if (verdict.action === 'delete') return folder;
    if (folder[folderSide]) {
      step[folderSide] = subject[folderSide];
      const message = `${pathOn(subject, 'right')} is a folder on the right, and holds files that this run may not remove.`;
      if (rules.mode === 'two-way') Object.assign(step, { action: 'conflict', side: fileSide });
      else Object.assign(step, { action: 'problem', error: problem('name-clash', message) });
    }
    return both(() => true);
  }

  yield* planFolder(root, rules);
  for (const key of agreed.keys) {
    if (visited.has(key)) continue;
    let outer = key;
    while (outer !== '' && !held.has(outer)) outer = parentPath(outer);
    if (outer === '') plan.goneFolders.push(key);
    yield;
  }
  return plan;
}
