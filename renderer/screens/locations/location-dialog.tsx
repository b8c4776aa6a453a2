import './locations.css';
import { PlugZap } from 'lucide-react';
import { useState } from 'react';
import { REMOTE_SCHEMES } from '../../../shared/address.ts';
import type { LocationDraft, SavedLocation } from '../../../shared/api/locations.ts';
import { call } from '../../bridge/call.ts';
import { Button } from '../../components/button.tsx';
import { FormDialog } from '../../components/form-dialog.tsx';
import { SelectField } from '../../components/select-field.tsx';
import { TextField } from '../../components/text-field.tsx';
import { openDialog, type DialogProps } from '../../state/dialogs.ts';
import { reportFailure } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import { useConnectionTest } from './connection-test.tsx';
import {
  BLANK_FORM,
  draftOf,
  formOf,
  hasBadPort,
  missingIn,
  withHostSpread,
  withScheme,
  type LocationForm,
  type TextName,
} from './location-form.ts';
import { LoginFields } from './login-fields.tsx';
import { signIn } from './sign-in-dialog.tsx';

export function openLocationDialog(saved?: SavedLocation): void {
  openDialog((close) => <LocationDialog saved={saved} onClose={close} />);
}

function LocationDialog({ saved, onClose }: DialogProps & { saved: SavedLocation | undefined }) {
  const [form, setForm] = useState(() => (saved ? formOf(saved) : BLANK_FORM));
  const [missing, setMissing] = useState<TextName[]>([]);
  const test = useConnectionTest();
  const isS3 = form.scheme === 's3';
  const needsSignIn = form.method === 'oauth' && !saved?.signedIn;

  function change(next: LocationForm) {
    setForm(next);
    test.clear();
  }
  const bind = (name: TextName) => ({
    value: form[name],
    onChange: (value: string) => change({ ...form, [name]: value }),
    error:
      missing.includes(name) && form[name].trim() === '' ? t('locations.form.missing') : undefined,
  });

  function completeDraft(optional?: TextName): LocationDraft | undefined {
    const spread = withHostSpread(form);
    const gaps = missingIn(spread).filter((name) => name !== optional);
    setForm(spread);
    setMissing(gaps);
    return gaps.length > 0 || hasBadPort(spread) ? undefined : draftOf(spread);
  }

  async function save() {
    const draft = completeDraft();
    if (!draft) return;
    const { name, signedIn } = await call('locations.save', { ...draft, replace: !!saved });
    onClose();
    if (signedIn === false) reportFailure(signIn(name));
  }

  function runTest() {
    const draft = completeDraft('name');
    if (draft) test.run(draft);
  }

  return (
    <FormDialog
      title={saved ? t('locations.form.editTitle', { name: saved.name }) : t('locations.add')}
      submitLabel={t(needsSignIn ? 'locations.form.saveAndSignIn' : 'locations.form.save')}
      onSubmit={save}
      onClose={onClose}
      otherActions={
        !needsSignIn && (
          <Button variant="quiet" icon={PlugZap} onPress={runTest}>
            {t('locations.test.button')}
          </Button>
        )
      }
    >
      <div className="location-fields">
        {/* Tasks and sync pairs refer to a location by its name. */}
        <TextField
          {...bind('name')}
          label={t('locations.form.name')}
          maxLength={64}
          autoFocus={!saved}
          isDisabled={!!saved}
        />
        <SelectField
          label={t('locations.form.type')}
          hint={
            form.scheme === 'ftp' || form.scheme === 'dav'
              ? t('locations.form.unencrypted')
              : undefined
          }
          options={REMOTE_SCHEMES}
          nameOf={(scheme) => t(`locations.form.schemes.${scheme}`)}
          value={form.scheme}
          onChange={(scheme) => change(withScheme(form, scheme))}
        />
        <TextField
          {...bind('host')}
          label={t(isS3 ? 'locations.form.bucket' : 'locations.form.host')}
          placeholder={isS3 ? undefined : t('locations.form.hostExample')}
          autoFocus={!!saved}
          onCommit={() => setForm(withHostSpread)}
        />
        <TextField
          {...bind('folder')}
          label={t('locations.form.folder')}
          placeholder={t(
            `locations.form.folderExamples.${form.scheme === 'sftp' ? 'sftp' : 'other'}`,
          )}
        />
        {isS3 && (
          <>
            <TextField
              {...bind('endpoint')}
              label={t('locations.form.endpoint')}
              placeholder={t('locations.form.endpointExample')}
            />
            <TextField
              {...bind('region')}
              label={t('locations.form.region')}
              placeholder={t('locations.form.folderExamples.other')}
            />
          </>
        )}
        <LoginFields
          form={form}
          bind={bind}
          onChange={change}
          isSecretSaved={!!saved?.hasSecret && formOf(saved).method === form.method}
        />
      </div>
      {test.banner}
    </FormDialog>
  );
}
