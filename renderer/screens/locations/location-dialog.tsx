import './locations.css';
import { PlugZap } from 'lucide-react';
import { useState } from 'react';
import type { LocationDraft, SavedLocation } from '../../../shared/api/locations.ts';
import type { Field } from '../../../shared/backends/backend.ts';
import { backendOf, REMOTE_SCHEMES, SCHEMES } from '../../../shared/backends/index.ts';
import { inEnglish } from '../../../shared/messages/message.ts';
import { call } from '../../bridge/call.ts';
import { Button } from '../../components/button.tsx';
import { FormDialog } from '../../components/form-dialog.tsx';
import { SelectField } from '../../components/select-field.tsx';
import { TextField } from '../../components/text-field.tsx';
import { openDialog, type DialogProps } from '../../state/dialogs.ts';
import { reportFailure } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import { useConnectionTest } from './connection-test.tsx';
import { DeclaredField } from './declared-field.tsx';
import {
  BLANK_FORM,
  draftOf,
  formOf,
  hasInvalidField,
  missingIn,
  withHostSpread,
  withScheme,
  type BaseField,
  type LocationForm,
} from './location-form.ts';
import { signIn } from './sign-in-dialog.tsx';

export function openLocationDialog(saved?: SavedLocation): void {
  openDialog((close) => <LocationDialog saved={saved} onClose={close} />);
}

function LocationDialog({ saved, onClose }: DialogProps & { saved: SavedLocation | undefined }) {
  const [form, setForm] = useState(() => (saved ? formOf(saved) : BLANK_FORM));
  const [missing, setMissing] = useState<BaseField[]>([]);
  const [wasChecked, setWasChecked] = useState(false);
  const test = useConnectionTest();
  const { scheme, login } = form;
  const { host, paths, options, logins } = backendOf(scheme);
  const loginWithId = (id: string) => logins.find((each) => each.id === id) ?? login;
  const needsSignIn = login.method === 'oauth' && !saved?.signedIn;
  const isSecretSaved = !!saved?.hasSecret && formOf(saved).login === login;

  function change(next: LocationForm) {
    setForm(next);
    test.clear();
  }
  const bind = (name: BaseField) => ({
    value: form[name],
    onChange: (value: string) => change({ ...form, [name]: value }),
    error:
      missing.includes(name) && form[name].trim() === '' ? t('locations.form.missing') : undefined,
  });
  const declared = (field: Field) => (
    <DeclaredField
      key={field.name}
      field={field}
      value={form.values[field.name] ?? ''}
      showsProblem={wasChecked}
      onChange={(value) => change({ ...form, values: { ...form.values, [field.name]: value } })}
    />
  );

  function completeDraft(optional?: BaseField): LocationDraft | undefined {
    const spread = withHostSpread(form);
    const gaps = missingIn(spread).filter((name) => name !== optional);
    setForm(spread);
    setMissing(gaps);
    setWasChecked(true);
    return gaps.length > 0 || hasInvalidField(spread) ? undefined : draftOf(spread);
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
          hint={SCHEMES[scheme].unencrypted ? t('locations.form.unencrypted') : undefined}
          options={REMOTE_SCHEMES}
          nameOf={(option) => inEnglish(SCHEMES[option].label)}
          value={scheme}
          onChange={(chosen) => change(withScheme(form, chosen))}
        />
        <TextField
          {...bind('host')}
          label={inEnglish(host.label)}
          placeholder={host.example && inEnglish(host.example)}
          autoFocus={!!saved}
          onCommit={() => setForm(withHostSpread)}
        />
        <TextField
          {...bind('folder')}
          label={t('locations.form.folder')}
          placeholder={t(`locations.form.folderExamples.${paths === 'home' ? 'home' : 'other'}`)}
        />
        {options.map(declared)}
        <div className="field-full location-fields">
          <SelectField
            label={t('locations.form.method')}
            options={logins.map(({ id }) => id)}
            nameOf={(id) => inEnglish(loginWithId(id).label)}
            value={login.id}
            onChange={(id) => change({ ...form, login: loginWithId(id), secret: '' })}
          />
        </div>
        {login.user && <TextField {...bind('user')} label={inEnglish(login.user.label)} />}
        {login.fields.map(declared)}
        {login.secret && (
          <TextField
            {...bind('secret')}
            type="password"
            label={inEnglish(login.secret)}
            placeholder={isSecretSaved ? t('locations.form.secretKept') : undefined}
          />
        )}
      </div>
      {test.banner}
    </FormDialog>
  );
}
