import { otherSide, type Both, type Side } from '../../../../../shared/sync.ts';
import { eachInSteps, type Steps } from '../../../../base/async/time-slice.ts';
import type { NameRules } from '../../../../base/fs/name-rules.ts';
import type { Entry } from '../../../backends/location.ts';
import type { Step } from './steps.ts';

export interface Rename {
  copy: Step;
  deletion: Step;
  /** The content is known to be the same. Otherwise it must be compared. */
  certain: boolean;
}

/** Pairs files that are new on a side with those that the same side has lost. */
export function* findRenames(steps: Step[], sides: Both<NameRules>): Steps<Rename[]> {
  const byId = new Map<string, Step>();
  const bySignature = new Map<string, Step[]>();
  const signatureOf = (side: Side, { size, mtimeMs }: Entry, name = ''): string =>
    `${side} ${size} ${mtimeMs} ${name}`;
  yield* eachInSteps(steps, (step) => {
    const { action, side, lost } = step;
    if (action !== 'delete' || lost?.kind !== 'file' || step[side]?.size !== lost.size) return;
    if (lost.id !== undefined) byId.set(signatureOf(side, lost, lost.id), step);
    for (const signature of [signatureOf(side, lost), signatureOf(side, lost, lost.name)]) {
      if (!bySignature.get(signature)?.push(step)) bySignature.set(signature, [step]);
    }
  });
  const renames: Rename[] = [];
  if (bySignature.size === 0) return renames;

  const taken = new Set<Step>();
  const pair = (sameFile: boolean, find: (side: Side, entry: Entry) => Step | undefined) =>
    eachInSteps(steps, (copy) => {
      const entry = copy[otherSide(copy.side)];
      if (copy.action !== 'copy' || copy.reason !== 'new' || entry?.kind !== 'file') return;
      const deletion = taken.has(copy) ? undefined : find(copy.side, entry);
      if (!deletion || taken.has(deletion)) return;
      taken.add(copy).add(deletion);
      // FAT and Samba reuse ids and keep no ctime, and a Samba share calls itself NTFS.
      const hasProof = sameFile && !sides[otherSide(copy.side)].windowsNames;
      renames.push({ copy, deletion, certain: hasProof && isSameContent(entry, deletion) });
    });
  const nextFree = (signature: string): Step | undefined => {
    const alike = bySignature.get(signature) ?? [];
    let step = alike.pop();
    while (step && taken.has(step)) step = alike.pop();
    return step;
  };
  yield* pair(true, (side, entry) => byId.get(signatureOf(side, entry, entry.id)));
  yield* pair(false, (side, entry) => nextFree(signatureOf(side, entry, entry.name)));
  yield* pair(false, (side, entry) => nextFree(signatureOf(side, entry)));
  return renames;
}

/** Renaming a file moves its ctime, as an edit does. Renaming its folder does not. */
function isSameContent({ revision }: Entry, { lost, intact }: Step): boolean {
  return intact === true && revision !== undefined && revision === lost?.revision;
}

/** Turns a step whose two files are equal into the move that gives one the other's spelling. */
export function turnIntoCaseChange(step: Step, changedOn: Side): void {
  const side = otherSide(changedOn);
  step.origin = { ...step, action: 'none', side, [changedOn]: undefined };
  Object.assign(step, { action: 'move', side, reason: 'renamed', [side]: undefined });
}

export function turnIntoMove({ copy, deletion }: Rename): void {
  Object.assign(copy, { action: 'move', reason: 'renamed', origin: deletion });
  deletion.action = 'none';
}
