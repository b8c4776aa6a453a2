import { Plus, X } from 'lucide-react';
import { useState } from 'react';
import type { NamedQueue } from '../../../../shared/settings.ts';
import { DEFAULT_QUEUE } from '../../../../shared/task.ts';
import { WEEKDAYS, type Period } from '../../../../shared/week.ts';
import { Button, IconButton } from '../../../components/button.tsx';
import { FieldGrid } from '../../../components/field.tsx';
import { FormDialog } from '../../../components/form-dialog.tsx';
import { NumberField } from '../../../components/number-field.tsx';
import { RateField } from '../../../components/rate-field.tsx';
import { TextField } from '../../../components/text-field.tsx';
import { queueLabel } from '../../../state/queues.ts';
import { t } from '../../../text/translate.ts';
import { ActionRow } from '../rule-list.tsx';
import { TASK_COUNT_BOUNDS } from '../sections/limits.tsx';
import type { EditorProps } from '../use-rules.tsx';
import { PeriodFields, requireWholePeriod } from '../week/period-fields.tsx';

const NIGHTS: Period = { days: [...WEEKDAYS], from: '23:00', to: '07:00' };

export function QueueEditor({ entry, others, save, onClose }: EditorProps<NamedQueue>) {
  const [queue, setQueue] = useState({ name: '', maxTasks: 1, speedLimit: 0, hours: [], ...entry });
  const change = (changes: Partial<NamedQueue>) => setQueue({ ...queue, ...changes });
  function submit() {
    const name = queue.name.trim();
    const taken = [DEFAULT_QUEUE, queueLabel(DEFAULT_QUEUE), ...others.map((other) => other.name)];
    if (!name) throw new Error(t('organise.needsName'));
    if (!entry && taken.some((other) => other.toLowerCase() === name.toLowerCase())) {
      throw new Error(t('organise.queues.taken'));
    }
    queue.hours.forEach(requireWholePeriod);
    return save({ ...queue, name: entry?.name ?? name });
  }
  return (
    <FormDialog
      title={t(entry ? 'organise.queues.edit' : 'organise.queues.add')}
      submitLabel={t('settings.save')}
      onClose={onClose}
      onSubmit={submit}
    >
      <FieldGrid>
        {/* Tasks know their queue by its name. */}
        <TextField
          autoFocus={!entry}
          isDisabled={!!entry}
          label={t('organise.name')}
          maxLength={100}
          value={queue.name}
          onChange={(name) => change({ name })}
        />
        <NumberField
          {...TASK_COUNT_BOUNDS}
          label={t('settings.limits.maxTasks')}
          value={queue.maxTasks}
          onChange={(maxTasks) => change({ maxTasks })}
        />
        <RateField
          label={t('organise.speedLimit')}
          value={queue.speedLimit}
          onChange={(speedLimit) => change({ speedLimit })}
        />
      </FieldGrid>
      <Hours hours={queue.hours} onChange={(hours) => change({ hours })} />
    </FormDialog>
  );
}

function Hours({ hours, onChange }: { hours: Period[]; onChange: (hours: Period[]) => void }) {
  return (
    <>
      {hours.map((period, index) => (
        <PeriodFields
          key={index}
          value={period}
          onChange={(changed) => onChange(hours.with(index, changed))}
        >
          <IconButton
            icon={X}
            label={t('organise.queues.removeHours')}
            onPress={() => onChange(hours.toSpliced(index, 1))}
          />
        </PeriodFields>
      ))}
      <ActionRow note={t(hours.length ? 'organise.queues.hoursHint' : 'organise.queues.noHours')}>
        <Button icon={Plus} onPress={() => onChange([...hours, NIGHTS])}>
          {t('organise.queues.addHours')}
        </Button>
      </ActionRow>
    </>
  );
}
