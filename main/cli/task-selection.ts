import type { EngineClient } from '../../shared/api/index.ts';
import type { Selection } from '../../shared/api/tasks.ts';
import { SluiceError } from '../../shared/errors.ts';
import { msg } from '../../shared/messages/message.ts';
import type { Task, TaskState } from '../../shared/task.ts';
import { taskIds } from './option-values.ts';
import { retryAcrossOwners } from './retry-call.ts';

const PAGE = 2000;

/** The tasks that a command acts on: these IDs, or all in these states. */
export type ChosenTasks = { ids: number[] } | { states: TaskState[] };

/** Reads the operands `ID... | all`. */
export function idsOrAll(operands: string[], states: TaskState[]): ChosenTasks {
  return operands.length === 1 && operands[0] === 'all' ? { states } : { ids: taskIds(operands) };
}

export async function listTasks(engine: EngineClient, selection: Selection): Promise<Task[]> {
  const found: Task[] = [];
  for (let offset = 0; offset === found.length; offset += PAGE) {
    const { tasks } = await retryAcrossOwners(() =>
      engine.call('tasks.list', { selection, offset, limit: PAGE }),
    );
    found.push(...tasks);
  }
  return found;
}

/** Fails if one of the IDs is unknown. */
export async function findTasks(engine: EngineClient, chosen: ChosenTasks): Promise<Task[]> {
  const tasks = await listTasks(engine, chosen);
  if (!('ids' in chosen)) return tasks;
  const byId = new Map(tasks.map((task) => [task.id, task]));
  return chosen.ids.map((id) => {
    const task = byId.get(id);
    if (!task) throw new SluiceError('unknown-task', msg('command.unknownTask', { id }));
    return task;
  });
}
