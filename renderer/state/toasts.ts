import { create } from 'zustand';
import { messageOf } from '../../shared/errors.ts';

const MAX_TOASTS = 3;

export interface Toast {
  id: number;
  tone: 'info' | 'danger';
  message: string;
  action?: { label: string; run: () => void };
  /** Called however it goes away. */
  onGone?: () => void;
}

export const useToasts = create<{ toasts: Toast[] }>(() => ({ toasts: [] }));

let lastId = 0;

export function showToast(
  message: string,
  tone: Toast['tone'] = 'info',
  extras: Pick<Toast, 'action' | 'onGone'> = {},
): Toast {
  const twin = useToasts.getState().toasts.find((old) => old.message === message && !old.onGone);
  if (twin) dismissToast(twin);
  const toast = { id: ++lastId, tone, message, ...extras };
  useToasts.setState(({ toasts }) => ({ toasts: [...toasts, toast] }));
  useToasts.getState().toasts.slice(0, -MAX_TOASTS).forEach(dismissToast);
  return toast;
}

export function dismissToast(dismissed: Toast): void {
  const { toasts } = useToasts.getState();
  if (!toasts.includes(dismissed)) return;
  useToasts.setState({ toasts: toasts.filter((toast) => toast !== dismissed) });
  dismissed.onGone?.();
}

export function showError(error: unknown): void {
  showToast(messageOf(error), 'danger');
}

/** For work that nobody awaits: its failure is shown instead of lost. */
export function reportFailure(work: Promise<unknown>): void {
  work.catch(showError);
}
