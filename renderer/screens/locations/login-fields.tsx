import { call } from '../../bridge/call.ts';
import { Button } from '../../components/button.tsx';
import { SelectField } from '../../components/select-field.tsx';
import { TextField, type TextFieldProps } from '../../components/text-field.tsx';
import { reportFailure } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import {
  hasBadPort,
  hasSecret,
  hasUser,
  METHODS,
  type LocationForm,
  type TextName,
} from './location-form.ts';

interface LoginFieldsProps {
  form: LocationForm;
  bind: (name: TextName) => Pick<TextFieldProps, 'value' | 'onChange' | 'error'>;
  onChange: (form: LocationForm) => void;
  isSecretSaved: boolean;
}

export function LoginFields({ form, bind, onChange, isSecretSaved }: LoginFieldsProps) {
  const { scheme, method } = form;
  const isS3 = scheme === 's3';
  const secretKind =
    method === 'key' || method === 'token' || method === 'oauth' ? method : 'password';

  async function chooseKey() {
    const [keyFile] = await call('desktop.choosePaths', { pick: 'files' });
    if (keyFile) onChange({ ...form, keyFile });
  }

  return (
    <>
      <div className="field-full location-fields">
        <SelectField
          label={t('locations.form.method')}
          options={METHODS[scheme]}
          nameOf={(option) => t(`locations.form.methods.${option}`)}
          value={method}
          onChange={(chosen) => onChange({ ...form, method: chosen, secret: '' })}
        />
        {method === 'key' && (
          <TextField {...bind('keyFile')} label={t('locations.form.keyFile')}>
            <Button onPress={() => reportFailure(chooseKey())}>{t('controls.browse')}</Button>
          </TextField>
        )}
        {method === 'oauth' && <TextField {...bind('scope')} label={t('locations.form.scope')} />}
      </div>
      {hasUser(method) && (
        <TextField
          {...bind('user')}
          label={t(isS3 ? 'locations.form.accessKey' : 'locations.form.user')}
        />
      )}
      {method === 'oauth' && (
        <TextField {...bind('clientId')} label={t('locations.form.clientId')} />
      )}
      {hasSecret(method) && (
        <TextField
          {...bind('secret')}
          type="password"
          label={t(`locations.form.secrets.${isS3 ? 's3' : secretKind}`)}
          placeholder={isSecretSaved ? t('locations.form.secretKept') : undefined}
        />
      )}
      {method === 'oauth' && (
        <>
          <TextField {...bind('authorizationUrl')} label={t('locations.form.authorizationUrl')} />
          <TextField {...bind('tokenUrl')} label={t('locations.form.tokenUrl')} />
          <TextField
            {...bind('redirectPort')}
            label={t('locations.form.redirectPort')}
            placeholder={t('locations.form.anyPort')}
            hint={t('locations.form.redirectHint', {
              port: form.redirectPort && `:${form.redirectPort}`,
            })}
            error={hasBadPort(form) ? t('locations.form.badPort') : undefined}
          />
        </>
      )}
    </>
  );
}
