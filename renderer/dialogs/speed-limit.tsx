import { loadedOnFirstUse } from '../components/loaded-on-first-use.tsx';
import { openDialog } from '../state/dialogs.ts';
import type { SpeedLimitRequest } from './speed-limit-dialog.tsx';

const SpeedLimitDialog = loadedOnFirstUse(
  async () => (await import('./speed-limit-dialog.tsx')).SpeedLimitDialog,
);

export function openSpeedLimit(request: SpeedLimitRequest): void {
  openDialog((close) => <SpeedLimitDialog {...request} onClose={close} />);
}
