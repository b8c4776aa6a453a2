import type { Submission } from '../../../shared/api/submission.ts';
import type { Settings } from '../../../shared/settings.ts';
import {
  CONFLICT_POLICIES,
  DEFAULT_QUEUE,
  FAILURE_MODES,
  PRIORITIES,
  type ConflictPolicy,
  type FailureMode,
  type Priority,
} from '../../../shared/task.ts';
import { fieldsOf } from '../../components/draft-fields.ts';
import { RateField } from '../../components/rate-field.tsx';
import { SelectField } from '../../components/select-field.tsx';
import { SwitchField } from '../../components/switch-field.tsx';
import { TextField } from '../../components/text-field.tsx';
import { queueLabel, useQueueNames } from '../../state/queues.ts';
import { t } from '../../text/translate.ts';

export interface SubmissionDraft {
  queue: string;
  priority: Priority;
  speedLimit: number;
  onConflict: ConflictPolicy;
  paused: boolean;
  groupName: string;
  failureMode: FailureMode;
}

export function newDraft(settings: Settings): SubmissionDraft {
  return {
    queue: DEFAULT_QUEUE,
    priority: 'normal',
    speedLimit: 0,
    onConflict: settings.onConflict,
    paused: false,
    groupName: '',
    failureMode: 'collect',
  };
}

export function toSubmission({ groupName, failureMode, ...choices }: SubmissionDraft): Submission {
  const name = groupName.trim();
  return name ? { ...choices, group: { name, failureMode } } : choices;
}

interface SubmissionProps {
  draft: SubmissionDraft;
  onChange: (draft: SubmissionDraft) => void;
}

/** For a dialog's footer, beside the button whose effect it changes. */
export function PausedSwitch({ draft, onChange }: SubmissionProps) {
  return (
    <div className="inline-switch">
      <SwitchField
        label={t('add.options.paused')}
        value={draft.paused}
        onChange={(paused) => onChange({ ...draft, paused })}
      />
    </div>
  );
}

/** The options that every kind of task has. */
export function SubmissionFields({ draft, onChange }: SubmissionProps) {
  const queues = useQueueNames();
  const bind = fieldsOf(draft, (changes) => onChange({ ...draft, ...changes }));
  return (
    <>
      <SelectField
        {...bind('queue')}
        label={t('tasks.queue.label')}
        options={queues}
        nameOf={queueLabel}
      />
      <SelectField
        {...bind('priority')}
        label={t('tasks.priority.label')}
        options={PRIORITIES}
        nameOf={(priority) => t(`tasks.priority.${priority}`)}
      />
      <RateField {...bind('speedLimit')} label={t('add.options.speedLimit')} />
      <SelectField
        {...bind('onConflict')}
        label={t('tasks.conflict.label')}
        options={CONFLICT_POLICIES}
        nameOf={(policy) => t(`tasks.conflict.${policy}`)}
      />
      <TextField
        {...bind('groupName')}
        label={t('add.options.group')}
        placeholder={t('add.options.noGroup')}
        maxLength={500}
      />
      <SelectField
        {...bind('failureMode')}
        label={t('add.options.failureMode')}
        options={FAILURE_MODES}
        nameOf={(mode) => t(`add.failureMode.${mode}`)}
        isDisabled={draft.groupName.trim() === ''}
      />
    </>
  );
}
