import { DEFAULT_QUEUE } from '../../shared/task.ts';
import { t } from '../text/translate.ts';
import { useSettings } from './settings.ts';

export function useQueueNames(): string[] {
  return [...new Set([DEFAULT_QUEUE, ...useSettings().queues.map(({ name }) => name)])];
}

export function queueLabel(name: string): string {
  return name === DEFAULT_QUEUE ? t('tasks.queue.default') : name;
}
