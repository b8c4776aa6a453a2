import './sign-in.css';
import { X } from 'lucide-react';
import { useId, useState } from 'react';
import { FileTrigger } from 'react-aria-components';
import type { AccessRequest } from '../../../shared/api/downloads.ts';
import { decodeCookieFile, MAX_COOKIE_FILE_BYTES } from '../../../shared/cookie-text.ts';
import { Button, IconButton } from '../../components/button.tsx';
import { fieldsOf } from '../../components/draft-fields.ts';
import { FieldGrid, type FieldProps } from '../../components/field.tsx';
import { SelectField } from '../../components/select-field.tsx';
import { TextField } from '../../components/text-field.tsx';
import { reportFailure } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import {
  firstBadHeaderLine,
  NO_ACCESS,
  toAccessRequest,
  type AccessDraft,
} from './access-draft.ts';
import { CertificateFileField } from './certificate-file-field.tsx';

const KINDS = ['none', 'password', 'token'] as const;

type TextKey = Exclude<keyof AccessDraft, 'kind' | 'headers' | 'cookieFile'>;

/** The login, headers, cookies, proxy and client certificate of a download. It keeps what is typed while mounted. */
export function AccessFields({ onChange }: { onChange: (access: AccessRequest) => void }) {
  const [draft, setDraft] = useState(NO_ACCESS);
  const [checksHeaders, setChecksHeaders] = useState(false);
  const field = fieldsOf(draft, (changes) => {
    setDraft({ ...draft, ...changes });
    onChange(toAccessRequest({ ...draft, ...changes }));
  });
  // The dialog asks the server about the link at each change, and half a password is a wrong one.
  const typed = fieldsOf(draft, (changes) => setDraft({ ...draft, ...changes }));
  const text = (key: TextKey) => ({
    ...typed(key),
    label: t(`access.fields.${key}`),
    onCommit: () => {
      const lacksPassword = key === 'user' && draft.password === '';
      if (!lacksPassword) onChange(toAccessRequest(draft));
    },
  });
  const file = (key: 'certFile' | 'keyFile') => ({
    ...text(key),
    placeholder: t(`access.fields.${key}Hint`),
    onPick: field(key).onChange,
  });
  const hasCertificate = draft.certFile.trim() !== '';
  const line = checksHeaders ? firstBadHeaderLine(draft.headers) : 0;

  return (
    <FieldGrid>
      <SelectField
        {...field('kind')}
        label={t('access.fields.kind')}
        options={KINDS}
        nameOf={(kind) => t(`access.fields.kinds.${kind}`)}
      />
      {draft.kind === 'password' && <TextField {...text('user')} />}
      {draft.kind === 'password' && <TextField {...text('password')} type="password" />}
      {draft.kind !== 'password' && (
        <div className="field-wide">
          {draft.kind === 'token' && <TextField {...text('token')} type="password" />}
        </div>
      )}
      <TextField {...text('referrer')} placeholder={t('access.fields.referrerHint')} />
      <TextField {...text('userAgent')} placeholder={t('access.fields.fromSettings')} />
      <TextField {...text('proxy')} placeholder={t('access.fields.fromSettings')} />
      <div className="field-wide">
        <TextField
          {...field('headers')}
          label={t('access.fields.headers')}
          placeholder={t('access.fields.headersHint')}
          error={line > 0 ? t('access.fields.badHeader', { line }) : undefined}
          onCommit={() => setChecksHeaders(true)}
          rows={2}
        />
      </div>
      <CookieFileField {...field('cookieFile')} label={t('access.fields.cookies')} />
      <CertificateFileField {...file('certFile')} />
      {hasCertificate && <TextField {...text('passphrase')} type="password" />}
      {hasCertificate && <CertificateFileField {...file('keyFile')} />}
    </FieldGrid>
  );
}

function CookieFileField({ label, value, onChange }: FieldProps<AccessDraft['cookieFile']>) {
  const labelId = useId();
  async function read(file: File | null | undefined) {
    if (!file) return;
    const { name, size } = file;
    if (size > MAX_COOKIE_FILE_BYTES) throw new Error(t('access.fields.cookiesTooLarge', { name }));
    onChange({ name, text: decodeCookieFile(new Uint8Array(await file.arrayBuffer())) });
  }
  return (
    <div className="field cookie-file" role="group" aria-labelledby={labelId}>
      <span className="field-label" id={labelId}>
        {label}
      </span>
      <div className="field-control">
        <FileTrigger onSelect={(files) => reportFailure(read(files?.item(0)))}>
          <Button>
            <span className="truncate">{value?.name ?? t('access.fields.chooseCookies')}</span>
          </Button>
        </FileTrigger>
        {value && (
          <IconButton
            icon={X}
            label={t('access.fields.removeCookies', { name: value.name })}
            onPress={() => onChange(undefined)}
          />
        )}
      </div>
    </div>
  );
}
