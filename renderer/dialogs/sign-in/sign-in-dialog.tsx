import './sign-in.css';
import { useState } from 'react';
import type { SignInNeed } from '../../../shared/errors.ts';
import { call } from '../../bridge/call.ts';
import { Banner } from '../../components/banner.tsx';
import { fieldsOf } from '../../components/draft-fields.ts';
import { FormDialog } from '../../components/form-dialog.tsx';
import { SelectField } from '../../components/select-field.tsx';
import { SwitchField } from '../../components/switch-field.tsx';
import { TextField } from '../../components/text-field.tsx';
import type { DialogProps } from '../../state/dialogs.ts';
import { t } from '../../text/translate.ts';
import { NO_LOGIN, toLogin } from './access-draft.ts';
import { useProtection } from './use-protection.ts';

const KINDS = ['password', 'token'] as const;

/** The dialog closes while a login is tried, so this keeps all but the secret for the next try. */
const lastTries = new Map<string, { user: string; remember: boolean }>();

export interface SignInProps extends DialogProps {
  /** What a failed task asked for. Without it, the user is saving a login ahead of time. */
  need?: SignInNeed | undefined;
  /** The proxy that such a login is for. Without it, the user names a site. */
  proxy?: string | undefined;
  onSignedIn?: () => void;
}

export function SignInDialog({ need, proxy, onClose, onSignedIn = onClose }: SignInProps) {
  const knownOrigin = need?.origin ?? proxy;
  const isProxy = need?.isProxy ?? proxy !== undefined;
  const siteKey = `${knownOrigin} ${isProxy}`;
  const [lastTry] = useState(() => need && lastTries.get(siteKey));
  const [draft, setDraft] = useState({
    ...NO_LOGIN,
    kind: need?.wants ?? 'password',
    origin: knownOrigin ?? '',
    remember: !need,
    ...lastTry,
  });
  const [wasSubmitted, setSubmitted] = useState(false);
  const field = fieldsOf(draft, (changes) => setDraft({ ...draft, ...changes }));
  const protection = useProtection();
  const login = toLogin(draft);
  const origin = draft.origin.trim();
  const first = {
    autoFocus: knownOrigin !== undefined && !wasSubmitted && !lastTry?.user,
    error: wasSubmitted && !login ? t(`access.signIn.missing.${draft.kind}`) : undefined,
  };

  async function submit() {
    setSubmitted(true);
    if (!login || !origin) return;
    if (need) lastTries.set(siteKey, { user: draft.user, remember: draft.remember });
    await call('access.signIn', { origin, isProxy, login, remember: draft.remember, retry: true });
    onSignedIn();
  }

  return (
    <FormDialog
      title={t(`access.signIn.${isProxy ? 'proxyTitle' : need ? 'title' : 'addTitle'}`)}
      submitLabel={t(need ? 'access.signIn.submit' : 'access.signIn.save')}
      closeLabel={need && t('access.signIn.later')}
      onSubmit={submit}
      onClose={onClose}
    >
      {need && <Request need={need} />}
      {knownOrigin === undefined && (
        <TextField
          {...field('origin')}
          label={t('access.signIn.site')}
          placeholder={t('access.signIn.siteHint')}
          error={wasSubmitted && !origin ? t('access.signIn.siteMissing') : undefined}
          autoFocus
        />
      )}
      {knownOrigin === undefined && (
        <SelectField
          {...field('kind')}
          label={t('access.fields.kind')}
          options={KINDS}
          nameOf={(kind) => t(`access.fields.kinds.${kind}`)}
        />
      )}
      {draft.kind === 'token' ? (
        <TextField
          {...field('token')}
          {...first}
          label={t('access.fields.token')}
          type="password"
        />
      ) : (
        <>
          <TextField {...field('user')} {...first} label={t('access.fields.user')} />
          <TextField
            {...field('password')}
            label={t('access.fields.password')}
            type="password"
            autoFocus={!!lastTry?.user}
          />
        </>
      )}
      {need && (
        <div className="sign-in-remember">
          <SwitchField
            {...field('remember')}
            label={t('access.signIn.remember')}
            hint={t('access.signIn.rememberHint')}
          />
        </div>
      )}
      {protection === 'file' && <p className="field-hint">{t('access.protection.file')}</p>}
    </FormDialog>
  );
}

function Request({ need: { origin, realm, refused } }: { need: SignInNeed }) {
  return (
    <div className="sign-in-site">
      {refused ? (
        <Banner tone="danger">{t('access.signIn.refused', { origin })}</Banner>
      ) : (
        <p>{t('access.signIn.needs', { origin })}</p>
      )}
      {realm && <p className="field-hint">{t('access.signIn.realm', { realm })}</p>}
      {!origin.startsWith('https:') && (
        <p className="field-hint">{t('access.signIn.unencrypted')}</p>
      )}
    </div>
  );
}
