import { useEffect, useRef, useState } from 'react';
import { Banner } from '../components/banner.tsx';
import { Button } from '../components/button.tsx';
import { dismissToast, useToasts, type Toast } from '../state/toasts.ts';

const INFO_SHOWN_MS = 3000;
const OFFER_SHOWN_MS = 15_000;

export function Toasts() {
  const { toasts } = useToasts();
  const stack = useRef<HTMLDivElement>(null);
  useEffect(() => {
    // Dialogs leave this much room below them, so that no toast covers their buttons.
    const resizes = new ResizeObserver(([entry]) => {
      const height = entry?.contentRect.height ?? 0;
      document.body.style.setProperty('--toasts-height', `${height}px`);
    });
    if (stack.current) resizes.observe(stack.current);
    return () => resizes.disconnect();
  }, []);
  return (
    // The attribute keeps them readable and clickable above an open dialog.
    <div ref={stack} className="toasts" data-react-aria-top-layer>
      {toasts.map((toast) => (
        <ToastView key={toast.id} toast={toast} />
      ))}
    </div>
  );
}

function ToastView({ toast }: { toast: Toast }) {
  const { tone, message, action } = toast;
  const [isHeld, setHeld] = useState(false);
  const stays = tone === 'danger' || isHeld;
  useEffect(() => {
    if (stays) return;
    const timer = setTimeout(dismissToast, toast.action ? OFFER_SHOWN_MS : INFO_SHOWN_MS, toast);
    return () => clearTimeout(timer);
  }, [toast, stays]);
  const dismiss = () => dismissToast(toast);
  return (
    <Banner
      tone={tone}
      isFocusable={tone === 'danger'}
      onDismiss={tone === 'danger' || action ? dismiss : undefined}
      action={
        action && (
          <Button
            variant="quiet"
            onHoverChange={setHeld}
            onFocusChange={setHeld}
            onPress={() => {
              action.run();
              dismiss();
            }}
          >
            {action.label}
          </Button>
        )
      }
    >
      {message}
    </Banner>
  );
}
