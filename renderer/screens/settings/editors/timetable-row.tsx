import { useState } from 'react';
import type { TimetableRow } from '../../../../shared/settings/organise.ts';
import { FieldGrid } from '../../../components/field.tsx';
import { FormDialog } from '../../../components/form-dialog.tsx';
import { RateField } from '../../../components/rate-field.tsx';
import { t } from '../../../text/translate.ts';
import type { EditorProps } from '../use-rules.tsx';
import { PeriodFields, requireWholePeriod } from '../week/period-fields.tsx';

const WORKING_HOURS: TimetableRow = {
  days: ['mon', 'tue', 'wed', 'thu', 'fri'],
  from: '09:00',
  to: '17:00',
  speedLimit: 1024 ** 2,
};

export function TimetableRowEditor({ entry, save, onClose }: EditorProps<TimetableRow>) {
  const [row, setRow] = useState(entry ?? WORKING_HOURS);
  return (
    <FormDialog
      title={t(entry ? 'organise.timetable.edit' : 'organise.timetable.add')}
      submitLabel={t('settings.save')}
      onClose={onClose}
      onSubmit={() => {
        requireWholePeriod(row);
        if (row.speedLimit === 0) throw new Error(t('organise.timetable.needsLimit'));
        return save(row);
      }}
    >
      <PeriodFields value={row} onChange={(period) => setRow({ ...row, ...period })} />
      <FieldGrid>
        <RateField
          label={t('organise.speedLimit')}
          value={row.speedLimit}
          onChange={(speedLimit) => setRow({ ...row, speedLimit })}
        />
      </FieldGrid>
    </FormDialog>
  );
}
