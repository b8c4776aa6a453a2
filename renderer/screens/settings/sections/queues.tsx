import { Plus } from 'lucide-react';
import type { NamedQueue } from '../../../../shared/settings.ts';
import { Button } from '../../../components/button.tsx';
import { queueLabel } from '../../../state/queues.ts';
import { format } from '../../../text/format.ts';
import { t } from '../../../text/translate.ts';
import { QueueEditor } from '../editors/queue.tsx';
import { ActionRow, RuleRow } from '../rule-list.tsx';
import { Section } from '../section.tsx';
import { useRules } from '../use-rules.tsx';
import { periodText } from '../week/week-text.ts';

export function QueuesSection() {
  const { entries, add, row } = useRules('queues', QueueEditor);
  return (
    <Section title={t('organise.queues.title')} hint={t('organise.queues.hint')}>
      {entries.map((queue, index) => (
        <RuleRow
          key={queue.name}
          {...row(index)}
          name={queueLabel(queue.name)}
          summary={summaryOf(queue)}
        />
      ))}
      <ActionRow note={t(entries.length > 0 ? 'organise.queues.use' : 'organise.queues.empty')}>
        <Button icon={Plus} onPress={add}>
          {t('organise.queues.add')}
        </Button>
      </ActionRow>
    </Section>
  );
}

function summaryOf({ maxTasks, speedLimit, hours = [] }: NamedQueue): string {
  return [
    t('organise.queues.atOnce', { count: maxTasks }),
    ...(speedLimit ? [format.speed(speedLimit)] : []),
    ...hours.map(periodText),
  ].join(' · ');
}
