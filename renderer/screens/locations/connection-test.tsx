import { useRef, useState } from 'react';
import type { Params } from '../../../shared/api/index.ts';
import type { HostKey, TestResult } from '../../../shared/api/locations.ts';
import { messageOf } from '../../../shared/errors.ts';
import { call } from '../../bridge/call.ts';
import { Banner } from '../../components/banner.tsx';
import { FormDialog } from '../../components/form-dialog.tsx';
import type { Tone } from '../../components/tone.ts';
import { openDialog } from '../../state/dialogs.ts';
import { t } from '../../text/translate.ts';

type Subject = Params<'locations.test'>;

function askToTrust({ address, host, type, fingerprint }: HostKey): Promise<boolean> {
  return new Promise((resolve) => {
    openDialog((close) => {
      const answer = (isTrusted: boolean) => {
        close();
        resolve(isTrusted);
      };
      return (
        <FormDialog
          size="small"
          title={t('locations.hostKey.title')}
          submitLabel={t('locations.hostKey.button')}
          onSubmit={() =>
            call('locations.trustHost', { address, fingerprint }).then(() => answer(true))
          }
          onClose={() => answer(false)}
        >
          <p>{t('locations.hostKey.message', { host, type })}</p>
          <code className="fingerprint selectable">{fingerprint}</code>
        </FormDialog>
      );
    });
  });
}

/** Tests a location, and asks about its server's key if that is unknown. */
export async function testWithTrust(subject: Subject): Promise<TestResult> {
  const result = await call('locations.test', subject);
  if (result.ok || !result.hostKey) return result;
  // Behind a jump host there is another key to ask about.
  if (await askToTrust(result.hostKey)) return testWithTrust(subject);
  return { ok: false, error: { ...result.error, message: t('locations.hostKey.declined') } };
}

export function useConnectionTest() {
  const [outcome, setOutcome] = useState<{ tone: Tone; text: string }>();
  const latest = useRef(0);

  /** An answer that is still on its way no longer counts. */
  function clear() {
    latest.current++;
    setOutcome(undefined);
  }

  function run(subject: Subject) {
    const turn = ++latest.current;
    const show = (tone: Tone, text: string) => {
      if (turn === latest.current) setOutcome({ tone, text });
    };
    show('neutral', t('locations.test.running'));
    testWithTrust(subject).then(
      (result) =>
        result.ok
          ? show('success', t('locations.test.passed', { count: result.entries }))
          : show('danger', result.error.message),
      (error: unknown) => show('danger', messageOf(error)),
    );
  }

  const banner = outcome && (
    <div key={outcome.text} ref={(element) => element?.scrollIntoView({ block: 'nearest' })}>
      <Banner tone={outcome.tone} onDismiss={clear}>
        {outcome.text}
      </Banner>
    </div>
  );
  return { run, clear, banner };
}
