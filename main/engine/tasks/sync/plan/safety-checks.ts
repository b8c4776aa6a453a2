import type { ErrorInfo } from '../../../../../shared/errors.ts';
import { both, SIDES, type Both, type Side, type SyncSetup } from '../../../../../shared/sync.ts';
import { eachInSteps, type Steps } from '../../../../base/async/time-slice.ts';
import type { Entry } from '../../../backends/location.ts';
import { linesOf, unpackEntry } from '../scan/packed-entries.ts';
import { OWN_FOLDER, type PackedFolder } from '../scan/packed-listing.ts';
import type { RootFacts } from '../store/folder-pairs.ts';
import type { Baseline, Plan } from './steps.ts';

const MANY_FILES = 10;
/** These are there on a disk that holds nothing. */
const NOT_CONTENT = [OWN_FOLDER, 'lost+found'];
const CONFIRM = 'Nothing is changed until you confirm that this is meant.';
const START_AFRESH = 'Nothing was changed. Connect the right disk, or start afresh.';

export interface RootState {
  /** Undefined if it is missing. */
  entry: Entry | undefined;
  marker: string | null;
  top: PackedFolder;
}

function refusal(code: ErrorInfo['code'], message: string): ErrorInfo {
  return { code, message, retryable: false };
}

function isEmpty({ top }: RootState): boolean {
  return top.fileCount === 0 && top.rest.every(({ name }) => NOT_CONTENT.includes(name));
}

function holdsHalfOfAgreed(side: Side, { top }: RootState, agreed: Baseline): boolean {
  const plain = (name: string): string => name.normalize().toLowerCase();
  const fileNames = (packed = '') => Array.from(linesOf(packed), (line) => unpackEntry(line).name);
  const present = new Set(
    [...fileNames(top.files), ...top.rest.map(({ name }) => name)].map(plain),
  );
  const folders = [...agreed.keys].filter((key) => key !== '' && !key.includes('/'));
  const known = [...fileNames(agreed.get('')?.[side]), ...folders];
  return known.filter((name) => present.has(plain(name))).length * 2 >= known.length;
}

/** Why a root cannot be taken for the one that was synced before. */
export function wrongRoot(
  side: Side,
  setup: SyncSetup,
  sight: RootState,
  was: RootFacts | null,
  agreed: Baseline,
): ErrorInfo | undefined {
  const { entry, marker } = sight;
  const address = setup[side];
  if (entry && entry.kind !== 'folder')
    return refusal('folder-missing', `${address} is not a folder.`);
  if (!entry && was) return refusal('root-changed', `${address} is missing. ${START_AFRESH}`);
  if (!entry && side === 'left')
    return refusal('not-found', `The folder ${address} does not exist.`);
  if (!was || (marker !== null && marker === was.marker)) return undefined;
  const sameId = (entry?.id ?? null) === was.id;
  const looksRight = (): boolean => holdsHalfOfAgreed(side, sight, agreed);
  if (was.marker === null ? sameId || looksRight() : sameId && looksRight()) return undefined;
  const cause = isEmpty(sight)
    ? 'is empty, as it would be with its disk unplugged'
    : 'is another disk or folder than the one that was synced';
  return refusal('root-changed', `${address} ${cause}. ${START_AFRESH}`);
}

/** Why a plan must not be carried out until the user has confirmed it. */
export function* needsConfirmation(
  { steps, fileCounts }: Plan,
  setup: SyncSetup,
  sights: Both<RootState>,
  agreed: Baseline,
): Steps<ErrorInfo | null> {
  const deletions = both(() => 0);
  yield* eachInSteps(steps, ({ action, side }) => action === 'delete' && deletions[side]++);
  const heldFiles = agreed.keys.size > 1 || Boolean(agreed.get('')?.left);
  const empty = both((side) => isEmpty(sights[side]));
  for (const side of setup.mode === 'two-way' ? SIDES : (['left'] as const)) {
    if (empty[side] && empty.left !== empty.right && (heldFiles || deletions.right > 0))
      return refusal('mass-delete', `${setup[side]} is empty. ${CONFIRM}`);
  }
  const side = SIDES.find((one) => deletions[one] > Math.max(MANY_FILES, fileCounts[one] / 2));
  if (!side) return null;
  const share = `${deletions[side]} of the ${fileCounts[side]} files in ${setup[side]}`;
  return refusal('mass-delete', `This would delete ${share}. ${CONFIRM}`);
}
