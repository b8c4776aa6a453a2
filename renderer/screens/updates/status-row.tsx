import './updates.css';
import type { UpdateState, UpdateStatus } from '../../../shared/desktop/updates.ts';
import { call } from '../../bridge/call.ts';
import { Button } from '../../components/button.tsx';
import { ProgressBar } from '../../components/progress-bar.tsx';
import { reportFailure } from '../../state/toasts.ts';
import { format } from '../../text/format.ts';
import { t } from '../../text/translate.ts';
import { InstallButton } from './install-button.tsx';

/** The running version, what the updater is doing, and the one thing that can be done next. */
export function StatusRow({ status: { version, testBuild, state } }: { status: UpdateStatus }) {
  return (
    <div className="update-status">
      <div className="selectable">
        <p>{t(testBuild ? 'updates.testBuild' : 'updates.version', { version })}</p>
        <p role="status" className={state.type === 'failed' ? 'field-error' : 'field-hint'}>
          {describe(state)}
        </p>
      </div>
      <NextStep state={state} />
    </div>
  );
}

function describe(state: UpdateState): string {
  switch (state.type) {
    case 'off':
      return t(`updates.off.${state.reason}`);
    case 'unchecked':
    case 'checking':
      return t(`updates.${state.type}`);
    case 'current':
      return t('updates.current', { moment: format.moment(state.checkedAt) });
    case 'downloading':
      return t('updates.downloading', { version: state.release.version });
    case 'ready':
      return `${t('updates.ready', { version: state.release.version })} ${t('updates.readyHint')}`;
    case 'failed':
      return state.message;
  }
}

function NextStep({ state }: { state: UpdateState }) {
  if (state.type === 'off') return null;
  if (state.type === 'ready') return <InstallButton />;
  if (state.type !== 'downloading') {
    return (
      <Button
        isPending={state.type === 'checking'}
        onPress={() => reportFailure(call('updates.check', {}))}
      >
        {t('updates.check')}
      </Button>
    );
  }
  const { bytes, totalBytes } = state;
  return (
    <div className="update-progress">
      <ProgressBar label={describe(state)} fraction={bytes / Math.max(totalBytes, 1)} tone="info" />
      <span className="field-hint">
        {t('updates.progress', { bytes: format.bytes(bytes), total: format.bytes(totalBytes) })}
      </span>
    </div>
  );
}
