import type { TaskState } from '../../../shared/task.ts';

/** Every state change that a task can make. */
const TRANSITIONS = {
  start: { from: ['waiting'], to: 'running' },
  succeed: { from: ['running'], to: 'done' },
  fail: { from: ['running'], to: 'failed' },
  /** A retry, a lowered limit, a quit, or recovery after a crash. */
  requeue: { from: ['running'], to: 'waiting' },
  pause: { from: ['waiting', 'running'], to: 'paused' },
  resume: { from: ['paused'], to: 'waiting' },
  cancel: { from: ['waiting', 'running', 'paused', 'failed'], to: 'cancelled' },
  retry: { from: ['failed', 'cancelled'], to: 'waiting' },
  /** The same command again, when the file that it made is gone. */
  redo: { from: ['done'], to: 'waiting' },
} satisfies Record<string, { from: TaskState[]; to: TaskState }>;

export type Transition = keyof typeof TRANSITIONS;

export const UNFINISHED: TaskState[] = ['waiting', 'running', 'paused'];

/** Undefined where the change is not allowed. */
export function stateAfter(state: TaskState, transition: Transition): TaskState | undefined {
  const { from, to }: { from: TaskState[]; to: TaskState } = TRANSITIONS[transition];
  return from.includes(state) ? to : undefined;
}
