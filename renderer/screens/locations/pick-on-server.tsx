import { Server } from 'lucide-react';
import { Button, IconButton } from '../../components/button.tsx';
import { loadedOnFirstUse } from '../../components/loaded-on-first-use.tsx';
import { openDialog } from '../../state/dialogs.ts';
import { t } from '../../text/translate.ts';
import type { PickRequest } from './browse-dialog.tsx';

const BrowseDialog = loadedOnFirstUse(
  async () => (await import('./browse-dialog.tsx')).BrowseDialog,
);

export function pickOnServer(request: PickRequest): void {
  openDialog((close) => <BrowseDialog {...request} onClose={close} />);
}

/** `isCompact` leaves only the icon, for a place beside a field. */
export function PickOnServerButton({
  isCompact,
  ...request
}: PickRequest & { isCompact?: boolean }) {
  const label = t('locations.picker.open');
  const open = () => pickOnServer(request);
  return isCompact ? (
    <IconButton icon={Server} label={label} onPress={open} />
  ) : (
    <Button icon={Server} onPress={open}>
      {label}
    </Button>
  );
}
