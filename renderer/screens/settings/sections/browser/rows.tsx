import './rows.css';
import { useState, type ReactNode } from 'react';
import type { PortState } from '../../../../../shared/desktop/browser.ts';
import { PORT_RANGE } from '../../../../../shared/settings/rpc.ts';
import { TextField } from '../../../../components/text-field.tsx';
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

/** A text field, since a number field would write 6800 with a separator. */
export function PortRow(props: {
  state: PortState;
  hint?: string;
  value: number;
  onChange: (port: number) => void;
}) {
  const [typed, setTyped] = useState<string>();
  const port = Number(typed ?? props.value);
  const isPort = Number.isInteger(port) && port >= PORT_RANGE.min && port <= PORT_RANGE.max;
  const failure = props.state.type === 'failed' ? props.state.message : undefined;
  return (
    <div className="port-row">
      <TextField
        label={t('browser.port')}
        hint={props.hint}
        error={isPort ? failure : t('browser.notAPort', PORT_RANGE)}
        value={typed ?? String(props.value)}
        onChange={setTyped}
        onCommit={() => {
          if (isPort && port !== props.value) props.onChange(port);
          setTyped(undefined);
        }}
      />
    </div>
  );
}
