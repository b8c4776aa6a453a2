import { useState } from 'react';
import type { Checksum as Sum } from '../../../../shared/checksum.ts';
import { isDownload } from '../../../../shared/task.ts';
import { call } from '../../../bridge/call.ts';
import { Button } from '../../../components/button.tsx';
import { showError } from '../../../state/toasts.ts';
import { t } from '../../../text/translate.ts';
import type { Details } from './details-query.ts';

export function Checksum({ task, asked }: Details) {
  const [computed, setComputed] = useState<Sum | 'under way'>();
  const isDone = task.state === 'done';
  const expected = asked?.checksum;
  if (!expected && !(isDone && isDownload(task.kind))) return null;

  function compute() {
    setComputed('under way');
    call('tasks.checksum', { id: task.id, algorithm: expected?.algorithm ?? 'sha256' }).then(
      setComputed,
      (error: unknown) => {
        setComputed(undefined);
        showError(error);
      },
    );
  }

  const actual = typeof computed === 'object' ? computed : undefined;
  const differs = actual && expected && actual.hex !== expected.hex;
  return (
    <section className="checksum">
      <h3>{t('details.checksum.title')}</h3>
      {expected && <Digits label={t('details.checksum.expected')} {...expected} />}
      {actual && <Digits label={t('details.checksum.actual')} {...actual} />}
      {actual && expected && (
        <p role="status" className="checksum-verdict" data-tone={differs ? 'danger' : 'success'}>
          {t(differs ? 'details.checksum.differs' : 'details.checksum.matches')}
        </p>
      )}
      {isDone && (
        <Button isPending={computed === 'under way'} onPress={compute}>
          {computed === 'under way'
            ? t('details.checksum.computing')
            : t(expected ? 'details.checksum.check' : 'details.checksum.compute')}
        </Button>
      )}
    </section>
  );
}

function Digits({ label, algorithm, hex }: Sum & { label: string }) {
  return (
    <p>
      <span className="muted">
        {label} · {algorithm.toUpperCase().replace('SHA', 'SHA-')}
      </span>
      <code className="selectable">{hex}</code>
    </p>
  );
}
