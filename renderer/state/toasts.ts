import { create } from 'zustand';
import { messageOf } from '../../shared/errors.ts';

const MAX_TOASTS = 3;

export interface Toast {
  tone: 'info' | 'danger';
  message: string;
}

export const useToasts = create<{ toasts: Toast[] }>(() => ({ toasts: [] }));

export function showToast(message: string, tone: Toast['tone'] = 'info'): void {
  useToasts.setState(({ toasts }) => ({
    toasts: [...toasts.filter((toast) => toast.message !== message), { tone, message }].slice(
      -MAX_TOASTS,
    ),
  }));
}

export function dismissToast(dismissed: Toast): void {
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((toast) => toast !== dismissed) }));
}

export function showError(error: unknown): void {
  showToast(messageOf(error), 'danger');
}

/** For work that nobody awaits: its failure is shown instead of lost. */
export function reportFailure(work: Promise<unknown>): void {
  work.catch(showError);
}
