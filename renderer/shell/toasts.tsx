import { useEffect } from 'react';
import { Banner } from '../components/banner.tsx';
import { dismissToast, useToasts, type Toast } from '../state/toasts.ts';

const INFO_SHOWN_MS = 3000;

export function Toasts() {
  const { toasts } = useToasts();
  return (
    // The attribute keeps them readable and clickable above an open dialog.
    <div className="toasts" data-react-aria-top-layer>
      {toasts.map((toast) => (
        <ToastView key={toast.message} toast={toast} />
      ))}
    </div>
  );
}

function ToastView({ toast }: { toast: Toast }) {
  const staysUntilDismissed = toast.tone === 'danger';
  useEffect(() => {
    if (staysUntilDismissed) return;
    const timer = setTimeout(dismissToast, INFO_SHOWN_MS, toast);
    return () => clearTimeout(timer);
  }, [toast, staysUntilDismissed]);
  return (
    <Banner
      tone={toast.tone}
      onDismiss={staysUntilDismissed ? () => dismissToast(toast) : undefined}
    >
      {toast.message}
    </Banner>
  );
}
