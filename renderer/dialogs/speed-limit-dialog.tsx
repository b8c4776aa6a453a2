import { useState } from 'react';
import { FormDialog } from '../components/form-dialog.tsx';
import { RateField } from '../components/rate-field.tsx';
import type { DialogProps } from '../state/dialogs.ts';
import { t } from '../text/translate.ts';

export interface SpeedLimitRequest {
  title: string;
  label: string;
  initial: number;
  apply: (bytesPerSecond: number) => Promise<unknown>;
}

export function SpeedLimitDialog(props: SpeedLimitRequest & DialogProps) {
  const [limit, setLimit] = useState(props.initial);
  return (
    <FormDialog
      size="small"
      title={props.title}
      submitLabel={t('controls.apply')}
      onClose={props.onClose}
      onSubmit={async () => {
        await props.apply(limit);
        props.onClose();
      }}
    >
      <RateField label={props.label} value={limit} onChange={setLimit} autoFocus />
    </FormDialog>
  );
}
