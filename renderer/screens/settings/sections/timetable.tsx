import { Plus } from 'lucide-react';
import { Button } from '../../../components/button.tsx';
import { format } from '../../../text/format.ts';
import { t } from '../../../text/translate.ts';
import { TimetableRowEditor } from '../editors/timetable-row.tsx';
import { ActionRow, RuleRow } from '../rule-list.tsx';
import { Section } from '../section.tsx';
import { useRules } from '../use-rules.tsx';
import { useTimetableNow } from '../week/use-timetable-now.ts';
import { WeekMap } from '../week/week-map.tsx';
import { dayAndTime, periodText } from '../week/week-text.ts';

export function TimetableSection() {
  const { entries, add, row } = useRules('timetable', TimetableRowEditor);
  const now = useTimetableNow();
  return (
    <Section title={t('organise.timetable.title')} hint={t('organise.timetable.hint')}>
      <WeekMap timetable={entries} />
      {entries.map((entry, index) => (
        <RuleRow
          key={index}
          {...row(index)}
          name={periodText(entry)}
          summary={t('organise.atMost', { speed: format.speed(entry.speedLimit) })}
        />
      ))}
      <ActionRow note={entries.length > 0 ? nowText(now) : t('organise.timetable.empty')}>
        <Button icon={Plus} onPress={add}>
          {t('organise.timetable.add')}
        </Button>
      </ActionRow>
    </Section>
  );
}

function nowText({ limit, until }: { limit: number; until: number }): string {
  const speed = format.speed(limit);
  if (until === Infinity) return t('organise.timetable.always', { speed });
  const words = { speed, until: dayAndTime(until) };
  return t(limit ? 'organise.timetable.limitedUntil' : 'organise.timetable.freeUntil', words);
}
