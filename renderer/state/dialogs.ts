import type { ReactNode } from 'react';
import { create } from 'zustand';

export interface DialogProps {
  onClose: () => void;
}

interface OpenDialog {
  id: number;
  content: ReactNode;
}

/** A stack, so a question can interrupt a half-filled form without destroying it. */
export const useDialogs = create<{ dialogs: OpenDialog[] }>(() => ({ dialogs: [] }));

let lastId = 0;

export function openDialog(render: (close: () => void) => ReactNode): void {
  const id = ++lastId;
  const content = render(() =>
    useDialogs.setState(({ dialogs }) => ({ dialogs: dialogs.filter((open) => open.id !== id) })),
  );
  useDialogs.setState(({ dialogs }) => ({ dialogs: [...dialogs, { id, content }] }));
}
