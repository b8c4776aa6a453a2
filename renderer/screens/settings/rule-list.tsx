import { Pencil, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../../components/button.tsx';
import { t } from '../../text/translate.ts';

/** A row of a `Section` for one entry of a list that is edited in a dialog. */
export function RuleRow(props: {
  name: string;
  summary: string;
  onEdit: () => void;
  onDelete: (name: string) => void;
  /** Further buttons. */
  children?: ReactNode;
}) {
  const { name, summary, onEdit, onDelete, children } = props;
  return (
    <div className="rule-row">
      <div className="rule-text">
        <div className="truncate">{name}</div>
        <div className="field-hint truncate" title={summary}>
          {summary}
        </div>
      </div>
      {children}
      <IconButton icon={Pencil} label={t('settings.edit', { name })} onPress={onEdit} />
      <IconButton
        icon={Trash2}
        label={t('settings.delete', { name })}
        onPress={() => onDelete(name)}
      />
    </div>
  );
}

/** A row of a `Section` that holds buttons, after an optional word on them. */
export function ActionRow({ note, children }: { note?: string; children: ReactNode }) {
  return (
    <div className="rule-row">
      <div className="rule-text field-hint">{note}</div>
      {children}
    </div>
  );
}
