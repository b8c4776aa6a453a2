import { useEffect, useState } from 'react';
import { call } from '../bridge/call.ts';
import { Banner } from '../components/banner.tsx';
import { showError } from '../state/toasts.ts';

/** What the engine had to say at start. Each stays until it is dismissed. */
export function Notices() {
  const [notices, setNotices] = useState<string[]>([]);
  useEffect(() => {
    call('engine.info', {}).then((info) => setNotices(info.notices), showError);
  }, []);
  return notices.map((notice) => (
    <Banner
      key={notice}
      tone="warning"
      onDismiss={() => setNotices(notices.filter((other) => other !== notice))}
    >
      {notice}
    </Banner>
  ));
}
