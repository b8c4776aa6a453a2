import type { ReactNode } from 'react';
import type { PortState } from '../../../../../shared/desktop/browser.ts';
import { PORT_RANGE } from '../../../../../shared/settings/rpc.ts';
import { Banner } from '../../../../components/banner.tsx';
import { NumberField } from '../../../../components/number-field.tsx';
import { t } from '../../../../text/translate.ts';

/** A row that is laid out like a field, with buttons where the input would be. */
export function ButtonRow(props: { label: string; hint?: string; children: ReactNode }) {
  return (
    <div className="field">
      <span className="field-label">{props.label}</span>
      <div className="field-control">{props.children}</div>
      {props.hint && <span className="field-hint selectable">{props.hint}</span>}
    </div>
  );
}

export function PortRow(props: {
  state: PortState;
  hint?: string;
  value: number;
  onChange: (port: number) => void;
}) {
  const { state, ...field } = props;
  return (
    <>
      <NumberField {...field} {...PORT_RANGE} label={t('browser.port')} />
      {state.type === 'failed' && (
        <div>
          <Banner tone="danger">{state.message}</Banner>
        </div>
      )}
    </>
  );
}
