import { Trash2 } from 'lucide-react';
import type { SavedLogin } from '../../../../shared/api/access.ts';
import { call, on } from '../../../bridge/call.ts';
import { useLiveQuery, type LiveQuery } from '../../../bridge/use-live-query.ts';
import { Button, IconButton } from '../../../components/button.tsx';
import { openSignIn } from '../../../dialogs/sign-in/open-sign-in.tsx';
import { useProtection } from '../../../dialogs/sign-in/use-protection.ts';
import { reportFailure } from '../../../state/toasts.ts';
import { t } from '../../../text/translate.ts';
import { ActionRow } from '../rule-list.tsx';
import { Section } from '../section.tsx';

const LOGINS: LiveQuery<SavedLogin[]> = {
  load: () => call('access.logins', {}),
  watch: (refresh) => on('access.loginsChanged', refresh),
  gapMs: 100,
};

export function LoginsSection() {
  const logins = useLiveQuery(LOGINS);
  const protection = useProtection();
  return (
    <Section
      title={t('access.logins.title')}
      hint={protection && t(`access.protection.${protection}`)}
    >
      {logins?.map((login) => (
        <LoginRow key={`${login.isProxy} ${login.origin}`} {...login} />
      ))}
      <ActionRow note={logins?.length === 0 ? t('access.logins.none') : undefined}>
        <Button onPress={() => openSignIn({})}>{t('access.logins.add')}</Button>
      </ActionRow>
    </Section>
  );
}

function LoginRow({ origin, isProxy, user, remembered }: SavedLogin) {
  const facts = [
    user ?? t('access.logins.token'),
    isProxy && t('access.logins.proxy'),
    !remembered && t('access.logins.temporary'),
  ];
  return (
    <div className="rule-row">
      <div className="rule-text">
        <div className="truncate" title={origin}>
          {origin}
        </div>
        <div className="field-hint truncate">{facts.filter(Boolean).join(' · ')}</div>
      </div>
      <IconButton
        icon={Trash2}
        label={t('access.logins.forget', { origin })}
        onPress={() => reportFailure(call('access.forget', { origin, isProxy }))}
      />
    </div>
  );
}
