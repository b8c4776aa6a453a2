import type { LaneHead, TaskRepository } from '../../core/store/task-repository.ts';
import { Heap } from '../../../base/async/heap.ts';
import type { Slots } from './slots.ts';

const inQueueOrder = (a: LaneHead, b: LaneHead): number =>
  a.priority - b.priority || a.position - b.position;

/**
 * Finds the next task that may start. It holds only the first task of each lane, so its cost
 * does not grow with the number that wait, and a blocked lane is passed over in one step.
 */
export class ReadyTasks {
  readonly #tasks: TaskRepository;
  readonly #slots: Slots;
  /** A heap entry that is no longer its lane's head here is stale. */
  readonly #heads = new Map<string, LaneHead>();
  /** Lanes that share every limit but their host's share a heap. */
  readonly #heaps = new Map<string, Heap<LaneHead>>();
  readonly #changedLanes = new Set<string>();
  #lanePrefix = '';
  #loaded = false;

  constructor(tasks: TaskRepository, slots: Slots) {
    this.#tasks = tasks;
    this.#slots = slots;
  }

  /** Forgets everything, and from now on sees only the lanes that begin with the prefix. */
  reset(lanePrefix: string = this.#lanePrefix): void {
    this.#lanePrefix = lanePrefix;
    this.#loaded = false;
  }

  laneChanged(lane: string): void {
    if (lane.startsWith(this.#lanePrefix)) this.#changedLanes.add(lane);
  }

  next(): LaneHead | undefined {
    this.#refresh();
    let best: LaneHead | undefined;
    for (const [key, heap] of this.#heaps) {
      const first = this.#top(heap);
      if (!first) this.#heaps.delete(key);
      if (!first || this.#slots.sharedBlock(first)) continue;
      const head = this.#firstWithFreeHost(heap);
      if (head && (!best || inQueueOrder(head, best) < 0)) best = head;
    }
    return best;
  }

  #top(heap: Heap<LaneHead>): LaneHead | undefined {
    for (let head = heap.peek(); head; head = heap.peek()) {
      if (this.#heads.get(head.lane) === head) return head;
      heap.pop();
    }
    return undefined;
  }

  #firstWithFreeHost(heap: Heap<LaneHead>): LaneHead | undefined {
    const passedOver: LaneHead[] = [];
    let head = this.#top(heap);
    for (; head && this.#slots.hostBlock(head); head = this.#top(heap)) {
      passedOver.push(head);
      heap.pop();
    }
    for (const blocked of passedOver) heap.push(blocked);
    return head;
  }

  #refresh(): void {
    if (!this.#loaded) this.#loadAll();
    for (const lane of this.#changedLanes) {
      const head = this.#tasks.headOfLane(lane);
      const known = this.#heads.get(lane);
      if (!head) this.#heads.delete(lane);
      else if (known?.id !== head.id || inQueueOrder(known, head) !== 0) this.#add(head);
    }
    this.#changedLanes.clear();
  }

  #loadAll(): void {
    this.#heads.clear();
    this.#heaps.clear();
    this.#changedLanes.clear();
    let head = this.#tasks.headOfLaneAfter(this.#lanePrefix);
    while (head?.lane.startsWith(this.#lanePrefix)) {
      this.#add(head);
      head = this.#tasks.headOfLaneAfter(head.lane);
    }
    this.#loaded = true;
  }

  #add(head: LaneHead): void {
    const key = this.#slots.sharedLimitsKey(head);
    let heap = this.#heaps.get(key);
    if (!heap) this.#heaps.set(key, (heap = new Heap(inQueueOrder)));
    this.#heads.set(head.lane, head);
    heap.push(head);
  }
}
