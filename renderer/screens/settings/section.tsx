import type { ReactNode } from 'react';
import type { Settings } from '../../../shared/settings.ts';
import { updateSettings, useSettings } from '../../state/settings.ts';

/** A card in which each child is a row; fields put their label on the left. */
export function Section(props: { title: string; hint?: string; children: ReactNode }) {
  return (
    <section className="settings-section">
      <h2>{props.title}</h2>
      {props.hint && <p className="field-hint">{props.hint}</p>}
      <div className="settings-card">{props.children}</div>
    </section>
  );
}

/** The `value` and `onChange` that tie a field to a setting. */
export function useSetting<Key extends keyof Settings>(key: Key) {
  return {
    value: useSettings()[key],
    onChange: (value: Settings[Key]) => updateSettings({ [key]: value }),
  };
}
