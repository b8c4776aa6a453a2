import type { Task } from '../task.ts';

export interface ProgressAtRisk {
  count: number;
  bytes: number;
  /** Of the first task. */
  name: string;
}

/** What stopping these tasks would discard, or null if they can all resume. */
export function progressAtRisk(tasks: readonly Task[]): ProgressAtRisk | null {
  const atRisk = tasks.filter(
    (task) => task.state === 'running' && !task.canResume && task.bytes > 0,
  );
  const [first] = atRisk;
  if (!first) return null;
  const bytes = atRisk.reduce((sum, task) => sum + task.bytes, 0);
  return { count: atRisk.length, bytes, name: first.name };
}
