import { setImmediate } from 'node:timers/promises';

const SLICE_MS = 5;
const ITEMS_PER_STEP = 64;
/** A few milliseconds of database work. */
const BATCH_SIZE = 500;
const SORT_CHUNK_SIZE = 2048;

/**
 * Keeps a long job from blocking the event loop. Everything else in this file is built on it.
 * In a loop: `if (slice.isOver) await slice.next()`.
 */
export class TimeSlice {
  #endsAt = performance.now() + SLICE_MS;

  get isOver(): boolean {
    return performance.now() >= this.#endsAt;
  }

  /** Lets the event loop run, then starts a new slice. */
  async next(): Promise<void> {
    await setImmediate();
    this.#endsAt = performance.now() + SLICE_MS;
  }
}

/** A long computation that yields wherever it can be interrupted. */
export type Steps<Result = void> = Generator<void, Result>;

export async function runSteps<Result>(
  steps: Steps<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  for (const slice = new TimeSlice(); ;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (!slice.isOver) continue;
    await slice.next();
    signal?.throwIfAborted();
  }
}

/** For work that is cheaper in batches, such as queries. */
export async function inSlices<T>(
  items: readonly T[],
  work: (batch: T[], offset: number) => void,
): Promise<void> {
  const slice = new TimeSlice();
  for (let offset = 0; offset < items.length; offset += BATCH_SIZE) {
    if (offset > 0 && slice.isOver) await slice.next();
    work(items.slice(offset, offset + BATCH_SIZE), offset);
  }
}

export function* inGroups<T>(items: Iterable<T>, size: number): Generator<T[]> {
  let group: T[] = [];
  for (const item of items) {
    if (group.push(item) < size) continue;
    yield group;
    group = [];
  }
  if (group.length > 0) yield group;
}

export function* eachInSteps<T>(items: Iterable<T>, visit: (item: T) => void): Steps {
  let count = 0;
  for (const item of items) {
    visit(item);
    if (++count % ITEMS_PER_STEP === 0) yield;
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
  if (items.length <= SORT_CHUNK_SIZE) return items.toSorted(compare);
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
    if (merged.length % SORT_CHUNK_SIZE === 0) yield;
  }
  return merged.concat(left.slice(taken), right.slice(takenRight));
}
