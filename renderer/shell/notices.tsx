import { useEffect, useState } from 'react';
import { call, on } from '../bridge/call.ts';
import { Banner } from '../components/banner.tsx';
import { showError } from '../state/toasts.ts';

/** What the engine has to say about itself. Each stays until it is dismissed. */
export function Notices() {
  const [notices, setNotices] = useState<string[]>([]);
  useEffect(() => {
    call('engine.info', {}).then((info) => setNotices(info.notices), showError);
    return on('engine.stalled', ({ message }) =>
      setNotices((shown) => (shown.includes(message) ? shown : [...shown, message])),
    );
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
