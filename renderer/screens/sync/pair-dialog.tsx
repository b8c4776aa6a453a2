import { useState } from 'react';
import {
  DEFAULT_SETUP,
  SIDES,
  SYNC_MODES,
  type PairDraft,
  type SyncPair,
  type SyncSetup,
} from '../../../shared/sync.ts';
import { call } from '../../bridge/call.ts';
import { Disclosure } from '../../components/disclosure.tsx';
import { FieldGrid, type FieldProps } from '../../components/field.tsx';
import { FolderField } from '../../components/folder-field.tsx';
import { FormDialog } from '../../components/form-dialog.tsx';
import { NumberField } from '../../components/number-field.tsx';
import { SelectField } from '../../components/select-field.tsx';
import { SwitchField } from '../../components/switch-field.tsx';
import { TextField } from '../../components/text-field.tsx';
import type { DialogProps } from '../../state/dialogs.ts';
import { t } from '../../text/translate.ts';
import { PickOnServerButton } from '../locations/pick-on-server.tsx';
import { FolderTicks } from './folder-ticks.tsx';
import { fromCron } from './schedule/cron.ts';
import { requireSchedule, ScheduleFields, ScheduleKindField } from './schedule/schedule-fields.tsx';

const UNITS = { mib: 1024 ** 2, gib: 1024 ** 3 };
const NEW_PAIR: PairDraft = {
  name: '',
  setup: { ...DEFAULT_SETUP, left: '', right: '' },
  schedule: null,
  watch: false,
};

export function PairDialog(
  props: DialogProps & { pair?: SyncPair; onSaved?: (id: number) => void },
) {
  const { pair, onClose } = props;
  const [draft, setDraft] = useState(pair ?? NEW_PAIR);
  const { setup, watch } = draft;
  const [savedSchedule] = useState(() => fromCron(draft.schedule));
  const [schedule, setSchedule] = useState(savedSchedule);
  const change = (patch: Partial<PairDraft>) => setDraft((old) => ({ ...old, ...patch }));
  const bind = <Key extends keyof SyncSetup>(key: Key) => ({
    value: setup[key],
    onChange: (value: SyncSetup[Key]) =>
      setDraft((old) => ({ ...old, setup: { ...old.setup, [key]: value } })),
  });
  const suggestedName =
    setup.left
      .split(/[/\\:]/)
      .findLast(Boolean)
      ?.slice(0, 100) ?? '';

  async function save() {
    if (setup.left === '' || setup.right === '') throw new Error(t('sync.form.needsFolders'));
    const exclude = setup.exclude.filter((line) => line.trim() !== '');
    const name = draft.name.trim() || suggestedName || t('sync.title');
    const { id } = await call('sync.savePair', {
      id: pair?.id,
      name,
      setup: { ...setup, exclude },
      // An untouched schedule keeps the user's own spelling.
      schedule: schedule === savedSchedule ? draft.schedule : requireSchedule(schedule),
      watch,
    });
    onClose();
    props.onSaved?.(id);
  }

  return (
    <FormDialog
      title={t(pair ? 'sync.form.editTitle' : 'sync.form.addTitle')}
      submitLabel={t(pair || watch ? 'sync.form.save' : 'sync.form.add')}
      onSubmit={save}
      onClose={onClose}
    >
      {SIDES.map((side) => (
        <FolderField
          key={side}
          label={t(`sync.form.folder.${side}`)}
          autoFocus={side === 'left'}
          {...bind(side)}
        >
          <PickOnServerButton
            pick="folder"
            isCompact
            startIn={setup[side]}
            onPick={([address = '']) => bind(side).onChange(address)}
          />
        </FolderField>
      ))}
      <SelectField
        label={t('sync.form.mode')}
        hint={t(`sync.modeHint.${setup.mode}`)}
        options={SYNC_MODES}
        nameOf={(mode) => t(`sync.mode.${mode}`)}
        {...bind('mode')}
      />
      <FieldGrid>
        <TextField
          label={t('sync.form.name')}
          placeholder={suggestedName}
          maxLength={100}
          value={draft.name}
          onChange={(name) => change({ name })}
        />
        <ScheduleKindField value={schedule} onChange={setSchedule} />
        <SwitchField
          label={t('sync.form.watch')}
          value={watch}
          onChange={(value) => change({ watch: value })}
        />
      </FieldGrid>
      <ScheduleFields value={schedule} onChange={setSchedule} />
      <Disclosure title={t('sync.form.filters')}>
        <div className="sync-filters">
          <TextField
            label={t('sync.form.exclude')}
            hint={t('sync.form.excludeHint')}
            placeholder={'*.tmp\nnode_modules/'}
            rows={3}
            value={setup.exclude.join('\n')}
            onChange={(text) => bind('exclude').onChange(text.split('\n'))}
          />
          <FieldGrid>
            <SizeField label={t('sync.form.minSize')} {...bind('minBytes')} />
            <SizeField label={t('sync.form.maxSize')} {...bind('maxBytes')} />
          </FieldGrid>
          <FolderTicks left={setup.left} right={setup.right} {...bind('skippedFolders')} />
        </div>
      </Disclosure>
      <Disclosure title={t('sync.form.more')}>
        <FieldGrid>
          <SelectField
            label={t('sync.form.compare')}
            options={['time', 'content'] as const}
            nameOf={(way) => t(`sync.form.compareBy.${way}`)}
            {...bind('compare')}
          />
          <NumberField
            label={t('sync.form.keepDays')}
            {...{
              min: 1,
              max: 36_500,
              unit: t('sync.form.daysUnit'),
              whenEmpty: t('controls.noLimit'),
            }}
            value={setup.keepVersionsDays ?? NaN}
            onChange={(days) => bind('keepVersionsDays').onChange(Number.isNaN(days) ? null : days)}
          />
          <SizeField
            label={t('sync.form.versionsCap')}
            unit="gib"
            {...bind('maxVersionsBytes')}
            value={setup.maxVersionsBytes ?? null}
          />
        </FieldGrid>
      </Disclosure>
    </FormDialog>
  );
}

function SizeField(props: FieldProps<number | null> & { unit?: keyof typeof UNITS }) {
  const { value, onChange, unit = 'mib', ...field } = props;
  return (
    <NumberField
      {...field}
      min={0}
      decimals={3}
      unit={t(`sync.form.${unit}`)}
      whenEmpty={t('controls.noLimit')}
      value={value === null ? NaN : value / UNITS[unit]}
      onChange={(size) => onChange(Number.isNaN(size) ? null : Math.round(size * UNITS[unit]))}
    />
  );
}
