import { Trash2 } from 'lucide-react';
import { useState } from 'react';
import { Button, IconButton } from '../../../components/button.tsx';
import { NumberField } from '../../../components/number-field.tsx';
import { TextField } from '../../../components/text-field.tsx';
import { queueLabel, useQueueNames } from '../../../state/queues.ts';
import { t } from '../../../text/translate.ts';
import { Section, useSetting } from '../section.tsx';
import { TASK_COUNT_BOUNDS } from './limits.tsx';

export function QueuesSection() {
  const { value: queues, onChange: save } = useSetting('queues');
  return (
    <Section title={t('settings.queues.title')} hint={t('settings.queues.hint')}>
      {queues.map((queue) => (
        <div key={queue.name} className="named-queue">
          <NumberField
            {...TASK_COUNT_BOUNDS}
            label={queueLabel(queue.name)}
            unit={t('settings.queues.atOnce')}
            value={queue.maxTasks}
            onChange={(maxTasks) =>
              save(queues.map((other) => (other === queue ? { ...queue, maxTasks } : other)))
            }
          />
          <IconButton
            icon={Trash2}
            label={t('settings.queues.remove', { name: queue.name })}
            onPress={() => save(queues.filter((other) => other !== queue))}
          />
        </div>
      ))}
      <NewQueue onAdd={(name) => save([...queues, { name, maxTasks: 1 }])} />
    </Section>
  );
}

function NewQueue({ onAdd }: { onAdd: (name: string) => void }) {
  const [typed, setTyped] = useState('');
  const name = typed.trim();
  const isTaken = useQueueNames().some((taken) => taken.toLowerCase() === name.toLowerCase());
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        onAdd(name);
        setTyped('');
      }}
    >
      <TextField
        label={t('settings.queues.name')}
        error={isTaken ? t('settings.queues.taken') : undefined}
        maxLength={100}
        value={typed}
        onChange={setTyped}
      >
        <Button type="submit" isDisabled={name === '' || isTaken}>
          {t('settings.queues.add')}
        </Button>
      </TextField>
    </form>
  );
}
