import { setImmediate as nextTurn } from 'node:timers/promises';

const TURN_MS = 4;
const CHUNK_SIZE = 2048;

/** A long computation that yields wherever it can be interrupted. */
export type Steps<Result = void> = Generator<undefined, Result, undefined>;

/** Runs it to its end, and lets the event loop turn every few milliseconds. */
export async function runSteps<Result>(steps: Steps<Result>): Promise<Result> {
  let turnEndsAt = performance.now() + TURN_MS;
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (performance.now() < turnEndsAt) continue;
    await nextTurn();
    turnEndsAt = performance.now() + TURN_MS;
  }
}

export function* eachInSteps<T>(items: readonly T[], visit: (item: T) => void): Steps {
  for (let start = 0; start < items.length; start += CHUNK_SIZE) {
    items.slice(start, start + CHUNK_SIZE).forEach(visit);
    yield;
  }
}

export function* filterInSteps<T>(items: readonly T[], keep: (item: T) => boolean): Steps<T[]> {
  const kept: T[] = [];
  yield* eachInSteps(items, (item) => {
    if (keep(item)) kept.push(item);
  });
  return kept;
}

export type Comparison<T> = (a: T, b: T) => number;

export function* sortInSteps<T>(items: readonly T[], compare: Comparison<T>): Steps<T[]> {
  if (items.length <= CHUNK_SIZE) return items.toSorted(compare);
  const middle = items.length >> 1;
  const left = yield* sortInSteps(items.slice(0, middle), compare);
  yield;
  const right = yield* sortInSteps(items.slice(middle), compare);
  return yield* mergeInSteps(left, right, compare);
}

/** Joins two sorted lists into one. */
export function* mergeInSteps<T>(
  left: readonly T[],
  right: readonly T[],
  compare: Comparison<T>,
): Steps<T[]> {
  const merged: T[] = [];
  let taken = 0;
  let takenRight = 0;
  while (taken < left.length && takenRight < right.length) {
    const isLeftFirst = compare(left[taken] as T, right[takenRight] as T) <= 0;
    merged.push((isLeftFirst ? left[taken++] : right[takenRight++]) as T);
    if (merged.length % CHUNK_SIZE === 0) yield;
  }
  return merged.concat(left.slice(taken), right.slice(takenRight));
}
