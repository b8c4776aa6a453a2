import type { FieldProps } from '../../components/field.tsx';
import { SelectField } from '../../components/select-field.tsx';
import { t } from '../../text/translate.ts';

const CHOICES = ['best', '2160', '1440', '1080', '720', '480', '360'];

/** The greatest height to choose among a playlist's variants; undefined is the best there is. */
export function VideoQualityField({
  value,
  onChange,
}: Omit<FieldProps<number | undefined>, 'label'>) {
  return (
    <SelectField
      label={t('links.quality.label')}
      options={CHOICES}
      nameOf={(height) =>
        height === 'best' ? t('links.quality.best') : t('links.quality.upTo', { height })
      }
      value={String(value ?? 'best')}
      onChange={(height) => onChange(Number(height) || undefined)}
    />
  );
}
