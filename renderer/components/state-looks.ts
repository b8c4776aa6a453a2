import {
  Ban,
  CircleAlert,
  CircleArrowDown,
  CircleCheck,
  CirclePause,
  Clock3,
  type LucideIcon,
} from 'lucide-react';
import type { TaskState } from '../../shared/task.ts';
import type { Tone } from './tone.ts';

export const STATE_LOOKS: Record<TaskState, { icon: LucideIcon; tone: Tone }> = {
  running: { icon: CircleArrowDown, tone: 'info' },
  waiting: { icon: Clock3, tone: 'neutral' },
  paused: { icon: CirclePause, tone: 'warning' },
  done: { icon: CircleCheck, tone: 'success' },
  failed: { icon: CircleAlert, tone: 'danger' },
  cancelled: { icon: Ban, tone: 'neutral' },
};
