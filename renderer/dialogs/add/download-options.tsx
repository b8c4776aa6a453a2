import { mayBePattern } from '../../../shared/link-forms.ts';
import { MAX_CONNECTIONS } from '../../../shared/task.ts';
import { fieldsOf } from '../../components/draft-fields.ts';
import { FieldGrid } from '../../components/field.tsx';
import { NumberField } from '../../components/number-field.tsx';
import { SwitchField } from '../../components/switch-field.tsx';
import { TextField } from '../../components/text-field.tsx';
import { t } from '../../text/translate.ts';
import type { DownloadDraft } from './download-draft.ts';
import { SubmissionFields } from './submission-fields.tsx';

export function DownloadOptions(props: {
  draft: DownloadDraft;
  onChange: (changes: Partial<DownloadDraft>) => void;
  isSeveral: boolean;
}) {
  const { draft, onChange, isSeveral } = props;
  const field = fieldsOf(draft, onChange);
  const mirrors = isSeveral
    ? { isDisabled: true, value: '', placeholder: t('add.download.needsOneLink') }
    : { placeholder: t('add.download.mirrorsHint') };
  return (
    <FieldGrid>
      <NumberField
        {...field('connections')}
        label={t('add.download.connections')}
        min={1}
        max={MAX_CONNECTIONS}
      />
      <SubmissionFields draft={draft.submission} onChange={field('submission').onChange} />
      <div className="field-wide">
        <TextField
          {...field('checksum')}
          label={t('add.download.checksum')}
          placeholder={t('add.download.checksumOrFile')}
        />
      </div>
      <div className="field-full">
        <TextField {...field('mirrors')} label={t('add.download.mirrors')} rows={2} {...mirrors} />
      </div>
      {mayBePattern(draft.text) && (
        <div className="field-full inline-switch">
          <SwitchField {...field('expandsPatterns')} label={t('add.download.patterns')} />
        </div>
      )}
    </FieldGrid>
  );
}
