import { create } from 'zustand';
import type { QueueSummary } from '../../shared/task.ts';
import { call, on } from '../bridge/call.ts';

/** Changes ten times a second while tasks run: select only what you show. */
export const useSummary = create<QueueSummary>(() => ({
  counts: { waiting: 0, running: 0, paused: 0, done: 0, failed: 0, cancelled: 0 },
  bytesPerSecond: 0,
  bytes: 0,
  totalBytes: 0,
}));

export async function followSummary(): Promise<void> {
  on('tasks.changed', ({ summary }) => useSummary.setState(summary));
  useSummary.setState(await call('queue.summary', {}));
}
