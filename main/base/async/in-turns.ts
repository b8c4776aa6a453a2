import { setImmediate as nextTurn } from 'node:timers/promises';

const TURN_MS = 8;
const STEPS_PER_LOOK = 32;

/** Long synchronous work that yields wherever it may be interrupted. */
export type Interruptible<Result = void> = Generator<void, Result>;

/** Does the work without keeping the event loop from turning. */
export async function inTurns<Result>(
  work: Interruptible<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  let turnEnds = performance.now() + TURN_MS;
  for (let steps = 1; ; steps++) {
    const step = work.next();
    if (step.done) return step.value;
    if (steps % STEPS_PER_LOOK !== 0 || performance.now() < turnEnds) continue;
    await nextTurn();
    signal?.throwIfAborted();
    turnEnds = performance.now() + TURN_MS;
  }
}

export function* each<Item>(items: Iterable<Item>, visit: (item: Item) => void): Interruptible {
  for (const item of items) {
    visit(item);
    yield;
  }
}

export function* inGroups<Item>(items: Iterable<Item>, size: number): Generator<Item[]> {
  let group: Item[] = [];
  for (const item of items) {
    if (group.push(item) < size) continue;
    yield group;
    group = [];
  }
  if (group.length > 0) yield group;
}
