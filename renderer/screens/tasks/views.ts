import type { Selection } from '../../../shared/api/tasks.ts';
import type { Group, StateCounts, TaskState } from '../../../shared/task.ts';
import { format } from '../../text/format.ts';
import { t } from '../../text/translate.ts';

/** In the order of the sidebar. A route's view is one of these, `all`, a `groupView` or a `categoryView`. */
export const STATE_VIEWS = ['running', 'waiting', 'paused', 'done', 'failed', 'cancelled'] as const;

const GROUP_PREFIX = 'group:';
const CATEGORY_PREFIX = 'category:';

export function categoryView(name: string): string {
  return `${CATEGORY_PREFIX}${name}`;
}

export function categoryOfView(view: string): string | undefined {
  return view.startsWith(CATEGORY_PREFIX) ? view.slice(CATEGORY_PREFIX.length) : undefined;
}

export function groupView(id: number): string {
  return `${GROUP_PREFIX}${id}`;
}

export function selectionOfView(view: string): Selection {
  if (view.startsWith(GROUP_PREFIX)) return { groupId: Number(view.slice(GROUP_PREFIX.length)) };
  const state = STATE_VIEWS.find((known) => known === view);
  return state ? { states: [state] } : {};
}

export function groupLabel(group: Group): string {
  return group.name || t('tasks.unnamedGroup', { id: group.id });
}

export function groupSummary({ counts, bytes }: Group): string {
  const parts = [
    t('tasks.groupProgress', { done: counts.done, total: countIn(counts) }),
    bytes > 0 && format.bytes(bytes),
    counts.failed > 0 && t('tasks.groupFailures', { count: counts.failed }),
  ];
  return parts.filter(Boolean).join(' · ');
}

export function countIn(counts: Partial<StateCounts>, states: readonly TaskState[] = STATE_VIEWS) {
  return states.reduce((sum, state) => sum + (counts[state] ?? 0), 0);
}
