import type { Location } from '../../../backends/location.ts';
import { readStateFile, writeStateFile } from '../sluice-folder.ts';
import type { RootFacts } from '../store/folder-pairs.ts';

// Safety rule: a side that went back in time is recognised. Each written side holds a counter that
// is raised before the baseline gains a record. A restored backup has a lower one than the database.

export async function readRunCounter(
  location: Location,
  tag: string,
  signal: AbortSignal,
): Promise<number> {
  return Number(await readStateFile(location, `run-${tag}`, signal)) || 0;
}

/** A counter that is ahead is harmless: the run was killed before it saved the baseline. */
export function isRolledBack(counter: number, was: RootFacts | null): boolean {
  return counter < (was?.counter ?? 0);
}

/** It follows the clock, so that no value comes twice although a side has been rolled back. */
export async function raiseRunCounter(
  location: Location,
  tag: string,
  current: number,
  signal: AbortSignal,
): Promise<number> {
  const counter = Math.max(current + 1, Date.now());
  await writeStateFile(location, { name: `run-${tag}`, text: String(counter) }, signal);
  return counter;
}
