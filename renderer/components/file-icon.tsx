import './file-icon.css';
import { Check, Pause, X, type LucideIcon } from 'lucide-react';
import { createElement, memo } from 'react';
import type { TaskKind, TaskState } from '../../shared/task.ts';
import { iconOf } from './file-types.ts';
import { STATE_LOOKS } from './state-looks.ts';

const BADGES: Partial<Record<TaskState, LucideIcon>> = { done: Check, failed: X, paused: Pause };

/** What kind of file it is, with a badge so that colour is not the only sign of its state. */
export const FileIcon = memo(function FileIcon(props: {
  kind: TaskKind;
  name: string;
  state: TaskState;
}) {
  const { kind, name, state } = props;
  const Badge = BADGES[state];
  return (
    <span className="file-icon" data-tone={STATE_LOOKS[state].tone} data-state={state} aria-hidden>
      {createElement(iconOf(kind, name))}
      {Badge && <Badge className="file-badge" />}
    </span>
  );
});
