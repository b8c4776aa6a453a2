import { useEffect } from 'react';
import { call } from '../../bridge/call.ts';
import { reportFailure } from '../../state/toasts.ts';

export function WhenDoneCountdown() {
  useEffect(() => reportFailure(call('desktop.pageListens', {})), []);
  return null;
}
